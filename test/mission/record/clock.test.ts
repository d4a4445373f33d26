import { describe, expect, it } from "vitest";
import type { JournalRecord } from "../../../src/mission/record/journal.js";
import { eventsCsv } from "../../../src/storage/eventsFile.js";
import { answerWith, MissionBench, timed } from "../../support/missions.js";
import { line, rectangularSite } from "../../support/sites.js";

const DAY = 86_400;
const place = { x: 5, y: 1 };

/** A mission that has sealed some crack, and is then cut off. */
function cutOff(): MissionBench {
  const site = rectangularSite(20, 10, [line(3, 1, 6, 1)]);
  const bench = MissionBench.running(site, [timed([1, 1], [3, 1, "fill"], [6, 1])], { cureTime: 600 });
  for (let x = 1; x <= place.x; x += 0.02) bench.step({ x, y: 1 });
  return bench;
}

function takenUp(journal: readonly JournalRecord[], now: number): MissionBench {
  const bench = new MissionBench({ cureTime: 600 }, journal);
  bench.now = now;
  bench.stand(1, place);
  bench.answer(answerWith(timed([5, 1], [9, 1])));
  expect(bench.problem).toContain("waits for someone");
  bench.mission.command("resume");
  bench.step(place);
  return bench;
}

const lastTime = ({ mission }: MissionBench) => mission.trails()[0].at(-1)?.t;

describe("after a restart", () => {
  it("a day later, times count from the first start, and the bead has cured", () => {
    const first = cutOff();
    const bench = takenUp(first.journal, first.now + DAY);
    const { startedAt = NaN } = bench.mission.history();
    expect([startedAt, bench.mission.firstPlan]).toEqual([first.mission.history().startedAt, first.mission.plan]);
    expect([lastTime(bench), bench.requests[0].wet]).toEqual([expect.closeTo(bench.now - startedAt, 3), []]);
  });

  it.each([
    { when: "the clock has gone back", now: 3, keeps: () => true },
    { when: "the clock is another", now: 1.8e9, keeps: () => true },
    { when: "the journal has no clock", now: DAY, keeps: ({ kind }: JournalRecord) => kind !== "clock" },
  ])("when $when, the record goes on from its last time, and the bead is wet", ({ now, keeps }) => {
    const bench = takenUp(cutOff().journal.filter(keeps), now);
    expect([lastTime(bench), bench.requests[0].wet?.length]).toEqual([expect.closeTo(5, 0), 1]);
  });

  it("events.csv has the commands, stops and failures of both runs, with times and places", () => {
    const first = cutOff();
    first.mission.receiveStop("robot_1", "emergency_stop", true, first.now);
    first.mission.commandRobot("=1+1", "hold");
    first.mission.receiveSurvey(rectangularSite(20, 10, [line(9, 9)]));
    first.stand(1, place);
    first.mission.planFailed(first.requests[1].id, "Out of memory.");
    const rows = eventsCsv(takenUp(first.journal, 3600).mission.history().events ?? []).split("\r\n");
    expect(rows[0]).toBe("time,elapsed_s,robot,x,y,kind,text");
    for (const row of [
      /^1970-01-01T00:01:44\.0\d\dZ,4\.0\d,robot_1,5\.000,1\.000,emergency_stop,/,
      /,command,"command_robot: There is no robot ""=1\+1""/,
      /,plan,.*Out of memory/,
      /^1970-01-01T01:00:00\.020Z,3500\.00,,,,restart,/,
      /,command,resume: Resumed\.$/,
    ])
      expect(rows).toContainEqual(expect.stringMatching(row));
  });
});
