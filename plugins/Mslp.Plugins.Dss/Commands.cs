using System.Collections.Frozen;
using Mslp.Plugins.Dss.Syntax;

namespace Mslp.Plugins.Dss;

/// <summary>OpenDSS's commands and options. One that is neither carried out nor refused leaves the voltages as they are.</summary>
internal static class Commands
{
    public static Vocabulary Names { get; } = new("""
        new edit more m ~ select save show solve enable disable plot reset compile set dump open close redirect help quit ? next panel
        sample clear about calcvoltagebases setkvbase buildy get init export fileedit voltages currents powers seqvoltages seqcurrents
        seqpowers losses phaselosses cktlosses allocateloads formedit totals capacity classes userclasses zsc zsc10 zscrefresh ysc
        puvoltages varvalues varnames buscoords makebuslist makeposseq reduce interpolate alignfile top rotate vdiff summary distribute
        di_plot comparecases yearlycurves cd visualize closedi doscmd estimate reconductor _initsnap _solvenocontrol _samplecontrols
        _docontrolactions _showcontrolqueue _solvedirect _solvepflow addbusmarker uuids setloadandgenkv cvrtloadshapes nodediff rephase
        setbusxy updatestorage obfuscate latlongcoords batchedit pstcalc variable reprocessbuses clearbusmarkers relcalc var cleanup
        finishtimestep nodelist connect disconnect remove calcincmatrix calcincmatrix_o refine_buslevels calclaplacian exportoverloads
        exportvviolations zsc012 allpceatbus allpdeatbus totalpowers giscoords clearall comhelp newactor wait solveall abort clone guids
        """);

    /// <summary>Commands that rework the circuit.</summary>
    public static FrozenSet<string> Refused { get; } = FrozenSet.Create(
        StringComparer.Ordinal,
        "allocateloads", "capacity", "makeposseq", "reduce", "distribute", "estimate", "reconductor", "setloadandgenkv", "rephase",
        "obfuscate", "remove", "newactor", "clone");

    public static Vocabulary Options { get; } = new("""
        type element hour sec year frequency stepsize mode random number time class object circuit editor tolerance maxiterations h
        loadmodel loadmult normvminpu normvmaxpu emergvminpu emergvmaxpu %mean %stddev ldcurve %growth genkw genpf capkvar addtype
        allowduplicates zonelock ueweight lossweight ueregs lossregs voltagebases algorithm trapezoidal autobuslist controlmode
        tracecontrol genmult defaultdaily defaultyearly allocationfactors cktmodel pricesignal pricecurve terminal basefrequency
        harmonics maxcontroliter bus datapath keeplist reduceoption demandinterval %normal diverbose casename markercode nodewidth log
        recorder overloadreport voltexceptionreport cfactors showexport numallociterations defaultbasefrequency markswitches
        switchmarkercode daisysize marktransformers transmarkercode transmarkersize loadshapeclass earthmodel querylog markcapacitors
        markregulators markpvsystems markstorage capmarkercode regmarkercode pvmarkercode storemarkercode capmarkersize regmarkersize
        pvmarkersize storemarkersize neglectloady markfuses fusemarkercode fusemarkersize markreclosers reclosermarkercode
        reclosermarkersize registryupdate markrelays relaymarkercode relaymarkersize processtime totaltime steptime sampleenergymeters
        miniterations dssvisualizationtool keepload zmag seasonrating seasonsignal linetypes eventlogdefault longlinecorrection
        showreports numcpus numcores numactors activeactor cpu actorprogress parallel concatenatereports numanodes
        """);
}
