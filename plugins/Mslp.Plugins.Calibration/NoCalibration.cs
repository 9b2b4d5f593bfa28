namespace Mslp.Plugins.Calibration;

[Plugin("none", "Takes the meters and the model as they are.")]
internal sealed class NoCalibration : ICalibration
{
    public Mslp.Calibration Calibrate(CalibrationRequest request) => new();
}
