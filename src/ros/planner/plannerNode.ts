import { openConsole, type OpenConsole } from "../../console/openConsole.js";
import type { MissionHost } from "../../mission/host.js";
import { Mission } from "../../mission/mission.js";
import type { MergeJob } from "../../mission/record/surveys.js";
import type { PlanRequest } from "../../mission/replanning/planRequest.js";
import { COMMANDS, hasEnded } from "../../mission/states.js";
import { isInputError } from "../../model/inputError.js";
import { reasonOf } from "../../model/inputFile.js";
import { fleetOf } from "../../settings/fleet.js";
import { PLANNER_NODE } from "../../settings/parameterFile.js";
import type { Settings } from "../../settings/schema.js";
import { checkRoom } from "../../storage/writeResults.js";
import type { Contract } from "../../survey/contractFiles.js";
import { readContract } from "../../survey/readSite.js";
import type { RosNode } from "../client/rosNode.js";
import { PoseListener } from "../links/poseListener.js";
import { topicsOf } from "../links/robotTopics.js";
import { makeOutputFolder } from "../outputFolder.js";
import type { NodeProgram } from "../runNode.js";
import { Archive } from "./archive.js";
import { Bulletins } from "./bulletins.js";
import { refuseSecondPlanner, watchGraph } from "./graphWatch.js";
import { Lifecycle } from "./lifecycle.js";
import { MapIntake } from "./mapIntake.js";
import { MissionAction } from "./missionAction.js";
import { RobotLink } from "./robotLink.js";
import { listenTo } from "./robotSenses.js";
import { TaskPool } from "./taskPool.js";

/** Joins a Mission to ROS: surveys, poses and commands in; paths, task modes and status out. */
export const plannerNode: NodeProgram = {
  name: PLANNER_NODE,
  async start(node, settings) {
    const [folder, tasks] = [await makeOutputFolder(settings, node.namespace), new TaskPool()];
    checkRoom(folder, [], settings.done);
    const contract = await readContract(settings);
    const archive = await Archive.open(folder, settings, tasks, node.log);
    await refuseSecondPlanner(node, settings);
    const page = settings.console ? await openConsole(settings, folder, (text) => node.log.error(text)) : undefined;
    const planner = new Planner(node, settings, tasks, archive, contract);
    if (page) planner.serve(page);
    return () => planner.shutdown();
  },
};

class Planner {
  private readonly mission: Mission;
  private readonly bulletins: Bulletins;
  private readonly action: MissionAction;
  private search = new AbortController();

  constructor(
    private readonly node: RosNode,
    private readonly settings: Settings,
    private readonly tasks: TaskPool,
    private readonly archive: Archive,
    contract: Contract,
  ) {
    const mission = (this.mission = new Mission(settings, this.host(), archive.takeRecords()));
    archive.attach(mission);
    const poses = new PoseListener(node, settings);
    const intake = new MapIntake(node, settings, { tasks, mission, frames: poses.frames, contract });
    this.bulletins = new Bulletins(node, settings, mission, intake);
    this.action = new MissionAction(node, settings, mission, this.archive);
    new Lifecycle(node, settings.autoActivate, (isActive) => {
      mission.setActive(isActive);
      this.action.update();
    });

    for (const { name } of fleetOf(settings))
      listenTo(name, { node, settings, mission, poses, delays: this.bulletins.delays });
    watchGraph(node, settings, mission);
    this.serveOperator();
    node.clock.every(1 / settings.controlRate, () => mission.tick(node.clock.now()));
    node.log.info(`The journal, plan and report are kept in ${archive.folder}.`);
  }

  /** The address holds the token, so it is kept out of /rosout. */
  serve(page: OpenConsole): void {
    page.attach(this.mission, () => this.archive.files);
    process.stdout.write(`${page.invitation}\n`);
  }

  async shutdown(): Promise<void> {
    this.mission.shutdown();
    this.bulletins.publishStatus();
    this.action.update();
    await this.archive.close();
  }

  private serveOperator(): void {
    const { node, mission } = this;
    for (const command of COMMANDS) node.serve("std_srvs/srv/Trigger", `~/${command}`, () => mission.command(command));
    node.serve("std_srvs/srv/Trigger", "~/serviced", () => mission.serviced());
    node.serve("crackfleet/srv/CommandRobot", "~/command_robot", ({ robot, command, redo_seconds: redoSeconds }) =>
      mission.commandRobot(robot, command, redoSeconds),
    );
    node.serve("crackfleet/srv/KeepOut", "~/keep_out", ({ name, outline }) =>
      mission.keepOut(
        name,
        outline.points.map(({ x, y }) => ({ x, y })),
      ),
    );
    node.parameters.allowChanges("speed_share", (share) => mission.setSpeedShare(share));
  }

  private host(): MissionHost {
    const { node, settings } = this;
    const links = new Map(
      fleetOf(settings).map(({ name }) => [name, new RobotLink(node, topicsOf(settings, name), settings.frameId)]),
    );
    // A host must not call back into its mission, so what needs the mission waits until that call has returned.
    return {
      sendPath: (robot, waypoints, strokes) => links.get(robot)?.sendPath(waypoints, strokes),
      sendStrokes: (robot, strokes) => links.get(robot)?.sendStrokes(strokes),
      sendStrokeMark: (robot, mark) => links.get(robot)?.sendStrokeMark(mark),
      sendOrder: (robot, order) => links.get(robot)?.sendOrder(order),
      requestPlan: (request) => void this.plan(request),
      cancelPlan: () => this.search.abort(),
      notify: (notice) => node.notify(notice),
      requestMerge: (job) => void this.merge(job),
      record: (records) => this.archive.record(records),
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
      (error) => signal.aborted || this.mission.planFailed(request.id, this.explain(error)),
    );
  }

  private async merge(job: MergeJob): Promise<void> {
    await this.tasks.run("mergeSurveys", job).then(
      (merged) => this.mission.receiveMerge(job.id, merged),
      (error) => this.mission.mergeFailed(job.id, this.explain(error)),
    );
  }

  /** The mission tells the operator the reason. A fault of the program needs its stack in the log as well. */
  private explain(error: unknown): string {
    if (error instanceof Error && error.stack && !isInputError(error)) this.node.log.error(error.stack);
    return reasonOf(error);
  }
}
