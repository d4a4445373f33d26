// For the launch files. Alone it prints the settings as launch arguments; given a `Launch` as JSON, it checks that.
import { checkLaunch, settingArguments, type Launch } from "../processes/launchSettings.js";
import { printAnswer } from "../processes/printAnswer.js";

const launch = process.argv.at(2);
await printAnswer(async () => (launch ? checkLaunch(JSON.parse(launch) as Launch) : settingArguments()));
