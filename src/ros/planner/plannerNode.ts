import { existsSync, renameSync } from "node:fs";
import { join } from "node:path";
import type { MissionHost } from "../../mission/host.js";
import { Mission } from "../../mission/mission.js";
import type { PlanRequest } from "../../mission/replanning/planRequest.js";
import { COMMANDS, hasEnded } from "../../mission/states.js";
import { reasonOf } from "../../model/inputFile.js";
import { fleetOf } from "../../settings/fleet.js";
import { PLANNER_NODE } from "../../settings/parameterFile.js";
import type { Settings } from "../../settings/schema.js";
import { JournalFile } from "../../storage/journalFile.js";
import type { RosNode } from "../client/rosNode.js";
import { PoseListener } from "../links/poseListener.js";
import { topicsOf } from "../links/robotTopics.js";
import { makeOutputFolder } from "../outputFolder.js";
import type { NodeProgram } from "../runNode.js";
import { Archive } from "./archive.js";
import { Bulletins } from "./bulletins.js";
import { Lifecycle } from "./lifecycle.js";
import { MissionAction } from "./missionAction.js";
import { RobotLink } from "./robotLink.js";
import { listenTo } from "./robotSenses.js";
import { SurveyIntake } from "./surveyIntake.js";
import { TaskPool } from "./taskPool.js";

/** Joins a Mission to ROS: surveys, poses and commands in; paths, task modes and status out. */
export const plannerNode: NodeProgram = {
  name: PLANNER_NODE,
  async start(node, settings) {
    const planner = new Planner(node, settings, await makeOutputFolder(settings, node.namespace));
    return () => planner.shutdown();
  },
};

class Planner {
  private readonly tasks = new TaskPool();
  private readonly journal: JournalFile;
  private readonly mission: Mission;
  private readonly bulletins: Bulletins;
  private readonly archive: Archive;
  private readonly action: MissionAction;
  private search = new AbortController();

  constructor(
    private readonly node: RosNode,
    private readonly settings: Settings,
    folder: string,
  ) {
    this.archive = new Archive(folder, settings, this.tasks, node.log);
    const { journal, records } = openJournal(join(folder, "journal.jsonl"), settings.resume);
    this.journal = journal;
    const mission = (this.mission = new Mission(settings, this.host(), records));
    const intake = new SurveyIntake(node, settings, this.tasks, (site) => mission.receiveSurvey(site));
    this.bulletins = new Bulletins(node, settings, mission, intake);
    this.action = new MissionAction(node, settings, mission, this.archive);
    new Lifecycle(node, settings.autoActivate, (isActive) => {
      mission.setActive(isActive);
      this.action.update();
    });

    const poses = new PoseListener(node, settings);
    for (const { name } of fleetOf(settings))
      listenTo(name, { node, settings, mission, poses, delays: this.bulletins.delays });
    for (const command of COMMANDS) node.serve("std_srvs/srv/Trigger", `~/${command}`, () => mission.command(command));
    node.serve("std_srvs/srv/Trigger", "~/serviced", () => mission.serviced());
    node.clock.every(1 / settings.controlRate, () => mission.tick(node.clock.now()));
    node.log.info(`The journal, plan and report are kept in ${folder}.`);
  }

  async shutdown(): Promise<void> {
    this.mission.shutdown();
    this.bulletins.publishStatus();
    this.action.update();
    await this.archive.settled();
    this.journal.close();
  }

  private host(): MissionHost {
    const { node, settings } = this;
    const links = new Map(
      fleetOf(settings).map(({ name }) => [name, new RobotLink(node, topicsOf(settings, name), settings.frameId)]),
    );
    // A host must not call back into its mission, so what needs the mission waits until that call has returned.
    return {
      sendPath: (robot, waypoints, strokes) => links.get(robot)?.sendPath(waypoints, strokes),
      sendStrokeMark: (robot, mark) => links.get(robot)?.sendStrokeMark(mark),
      sendOrder: (robot, order) => links.get(robot)?.sendOrder(order),
      requestPlan: (request) => void this.plan(request),
      cancelPlan: () => this.search.abort(),
      notify: (notice) => {
        node.notify(notice);
        setImmediate(() => this.archive.note(this.mission, notice));
      },
      record: (records) => this.journal.append(records),
      planAdopted: () => setImmediate(() => this.archive.savePlan(this.mission)),
      stateChanged: (state) =>
        setImmediate(() => {
          this.node.log.info(`The mission is ${state}.`);
          this.bulletins.publishStatus();
          if (hasEnded(state)) this.archive.saveReport(this.mission);
          this.action.update();
        }),
    };
  }

  private async plan(request: PlanRequest): Promise<void> {
    const { signal } = (this.search = new AbortController());
    await this.tasks.run("answerPlanRequest", request, signal).then(
      (answer) => signal.aborted || this.mission.receivePlan(request.id, answer),
      (error) => signal.aborted || this.mission.planFailed(request.id, reasonOf(error)),
    );
  }
}

function openJournal(path: string, resume: boolean) {
  if (!resume && existsSync(path)) renameSync(path, `${path}.previous`);
  return JournalFile.open(path);
}
