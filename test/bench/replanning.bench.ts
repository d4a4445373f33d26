import { answerPlanRequest } from "../../src/mission/replanning/answerPlanRequest.js";
import { hasEnded } from "../../src/mission/states.js";
import type { Site } from "../../src/model/site.js";
import { makeSettings } from "../../src/settings/schema.js";
import { Simulation } from "../../src/sim/simulation.js";
import type { Benchmark } from "./benchmark.js";

const PAPER_MAPS = /^[UG](65|100)\b/;
const BREAKDOWN_TIMES = [5, 60];

export const benchmark: Benchmark = {
  description: "Time to replan after one of three robots breaks down, at the default settings with 1 cm of pose noise",
  async run({ maps, full, table }) {
    const all = await maps();
    const papers = all.filter(({ name }) => PAPER_MAPS.test(name));
    const rows: (string | number)[][] = [];
    for (const { name, site } of full ? all : (papers.length > 0 ? papers : all).slice(0, 6)) {
      for (const time of BREAKDOWN_TIMES) rows.push([name, time, ...(await timeReplan(site, time))]);
    }
    table("Replanning", ["Map", "Breakdown at, s", "Replan, s", "Processor, s"], rows);
  },
};

async function timeReplan(site: Site, breakdownTime: number): Promise<string[]> {
  const given = { effort: "quick" as const, autoStart: true, poseNoise: 0.01, fail: [`robot_2@${breakdownTime}`] };
  let seconds: number[] = [];
  const simulation = new Simulation(makeSettings(given, "driving"), {
    async answer(request) {
      const [began, usage] = [performance.now(), process.cpuUsage()];
      const answer = await answerPlanRequest(request);
      if (request.wrecks.length > 0) seconds = [(performance.now() - began) / 1e3, process.cpuUsage(usage).user / 1e6];
      return answer;
    },
  });
  simulation.mission.receiveSurvey(site);
  await simulation.runUntil(() => seconds.length > 0 || hasEnded(simulation.state) || simulation.failure !== undefined);
  if (simulation.failure) throw simulation.failure;
  return seconds.map((value) => value.toFixed(2));
}
