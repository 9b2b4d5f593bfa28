using System.CommandLine;
using Mslp.Benchmarks.Fleet;

var server = new Argument<FileInfo>("server") { Description = "A published mslp-server." }.AcceptExistingOnly();
var folder = new Argument<DirectoryInfo>("case")
{
    Description = "A case in UTC with steps of 15 minutes, as \"mslp simulate\" writes.",
}.AcceptExistingOnly();
var feeders = new Option<int>("--feeders") { Description = "How many copies of the case to run.", DefaultValueFactory = _ => 1000 };
var postgres = new Option<string>("--postgres")
{
    Description = "The connection string of an empty database. Without it, the store is SQLite.",
};
var date = new Option<DateTime?>("--date")
{
    Description = "The day at whose midnight the rounds lie. By default the case's first. A Monday also times the weekly work.",
};
var command = new RootCommand(
    "Times rounds of a fleet of feeders, over HTTP, against the real program.") { server, folder, feeders, postgres, date };
command.SetAction(async parsed =>
{
    using var target = new ServerUnderTest(parsed.GetRequiredValue(server).FullName, parsed.GetValue(postgres));
    var recording = new Recording(parsed.GetRequiredValue(folder).FullName, parsed.GetValue(date));
    await new FleetRun(target, recording, parsed.GetValue(feeders)).Run();
});
return await command.Parse(args).InvokeAsync();
