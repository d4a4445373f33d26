import type { Figures } from "../../src/model/assessment.js";
import { planMission } from "../../src/planning/planMission.js";
import { makeSettings } from "../../src/settings/schema.js";
import { simulateMission } from "../../src/sim/simulateMission.js";
import { readSite } from "../../src/survey/readSite.js";
import { RIDGEBACK } from "../support/missions.js";
import { fixtureSitePath } from "../support/sites.js";
import { processorSeconds, type Benchmark } from "./benchmark.js";

const MAPS = ["U65-1", "U100-1", "G65-1", "G100-1"];
const SITES = ["bridge", "transverse-deck", "block-cracking"];
const GIVEN = { ...RIDGEBACK, cureTime: 900, threads: 1 };
const FLAWS = { poseNoise: 0.005, motorLag: 0.15, stall: ["2@30:10"] };

const percentRunOver = ({ sealing }: Figures): number => (100 * (sealing?.runOverM ?? 0)) / (sealing?.sealedM ?? 0);

export const benchmark: Benchmark = {
  description: "The wet bead that wheels run over, as planned and as driven, and what keeping off it costs",
  async run({ maps, table }) {
    const read = async (name: string) => ({ name, ...(await readSite(fixtureSitePath(name), makeSettings())) });
    const named = [
      ...(await maps()).filter(({ name }) => MAPS.includes(name)),
      ...(await Promise.all(SITES.map(read))),
    ];
    const rows = [];
    for (const { name, site } of named) {
      const timed = async (wheels: number[]) => {
        const before = processorSeconds();
        const plan = await planMission(site, makeSettings({ ...GIVEN, wheels }));
        return { ...plan, seconds: processorSeconds() - before };
      };
      const [plain, wheeled] = [await timed([]), await timed(GIVEN.wheels)];
      const { assessment } = await simulateMission(site, makeSettings({ ...GIVEN, ...FLAWS }, "driving"));
      rows.push([
        name,
        percentRunOver(wheeled.figures),
        percentRunOver(assessment.figures),
        (wheeled.figures.taskTimeS / plain.figures.taskTimeS).toFixed(2),
        (wheeled.seconds / plain.seconds).toFixed(2),
        wheeled.faults.length + assessment.faults.length,
      ]);
    }
    table("Wheels", ["Map", "Run over as planned, %", "As driven, %", "Task time, ×", "Processor, ×", "Faults"], rows);
  },
};
