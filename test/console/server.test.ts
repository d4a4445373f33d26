import { request } from "node:http";
import { hostname } from "node:os";
import { afterAll, beforeAll, describe, expect, it, vi } from "vitest";
import { CommandQueue } from "../../src/console/commandQueue.js";
import type { ConsoleCommand } from "../../src/console/commands.js";
import { invitation } from "../../src/console/invitation.js";
import { openConsole, type OpenConsole } from "../../src/console/openConsole.js";
import { done } from "../../src/mission/status.js";
import { Simulation } from "../../src/sim/simulation.js";
import { CONSOLE_ADDRESS } from "../support/chromium.js";
import { drivingSettings } from "../support/missions.js";
import { scratchFolder } from "../support/scratch.js";

const scratch = scratchFolder();
const settings = drivingSettings({ robots: 2, consolePort: 0 });
const addressOf = (page: OpenConsole) => new URL(CONSOLE_ADDRESS.exec(page.invitation)?.[0] ?? "");
const open = (given = {}) => openConsole({ ...settings, ...given }, scratch.folder, expect.fail);

describe("the console's server", () => {
  const { mission } = new Simulation(settings);
  let page: OpenConsole;
  let [port, token] = ["", ""];

  beforeAll(async () => {
    page = await open();
    page.attach(mission, () => ["report.html"]);
    [port, token] = [addressOf(page).port, addressOf(page).hash.split("=")[1]];
  });
  afterAll(() => page.close());

  /** With a body it is a POST. */
  const ask = (path: string, body?: string, given: Record<string, string> = {}) =>
    new Promise<{ status?: number; text: string }>((resolve, reject) => {
      const [method, headers] = [body === undefined ? "GET" : "POST", { Authorization: `Bearer ${token}`, ...given }];
      const asking = request({ host: "127.0.0.1", port, path, method, headers }, (response) => {
        response.toArray().then((chunks) => resolve({ status: response.statusCode, text: chunks.join("") }), reject);
      });
      asking.on("error", reject).end(body);
    });
  const json = async (path: string, body?: string) => JSON.parse((await ask(path, body)).text);

  it("serves a page that holds no secret, and the status", async () => {
    for (const path of ["/", "/console.js", "/console.css"]) {
      const { status, text } = await ask(path, undefined, { Authorization: "" });
      expect([status, text.includes(token)]).toEqual([200, false]);
    }
    const robots = ["robot_1", "robot_2"].map((name) => ({ name, condition: "unseen" }));
    expect(await json("/api/status")).toMatchObject({ state: "waiting", progress: 0, robots });
    expect(await json("/api/deck")).toEqual({});
  });

  it("takes the services' requests, with fields left out", async () => {
    expect(await json("/api/start", "")).toEqual({ success: false, message: "Cannot start: no survey has come yet." });
    expect(await json("/api/command_robot", '{"robot":"robot_2","command":"hold"}')).toMatchObject({ success: true });
    expect((await json("/api/status")).robots[1].condition).toBe("held");
    await ask("/api/keep_out", '{"name":"van","outline":{"points":[{},{"x":1},{"x":1,"y":1,"z":0}]}}');
    expect((await json("/api/work")).keepOuts).toMatchObject([{ name: "van" }]);
    expect(await json("/api/keep_out", '{"name":"van"}')).toEqual(done('The keep-out "van" is removed.'));
  });

  it.for<[number, string, Record<string, string>, string?]>([
    [401, "no token", { Authorization: "" }],
    [401, "a wrong token", { Authorization: "Bearer wrong" }],
    [403, "another site's name", { Host: "other.example" }],
    [403, "a name that only begins like an address", { Host: "127.0.0.1.other.example" }],
    [403, "another site's page", { Origin: "http://other.example" }],
    [403, "a page on another port", { Origin: "http://127.0.0.1:1" }],
    [403, "a page without an origin", { Origin: "null" }],
    [413, "a body over 1 MB", {}, JSON.stringify({ pad: "x".repeat(1_100_000) })],
    [413, "such a body in chunks", { "Transfer-Encoding": "chunked" }, " ".repeat(1_100_000)],
    [400, "a body that is not JSON", {}, "pause"],
    [400, "a body that is no object", {}, "[]"],
  ])("answers %i to %s, and does nothing", async ([status, , headers, body = "{}"]) => {
    const events = mission.events.length;
    expect(await ask("/api/pause", body, headers)).toMatchObject({ status });
    expect(mission.events).toHaveLength(events);
  });

  it("is reached by this machine's names and by any address", async () => {
    for (const name of ["localhost", hostname().toUpperCase(), "192.0.2.7", "[::1]"]) {
      const Host = `${name}:${port}`;
      expect(await ask("/api/status", undefined, { Host, Origin: `http://${Host}` })).toMatchObject({ status: 200 });
    }
  });

  it("names a field of the wrong type, and takes no command by GET", async () => {
    expect(await ask("/api/command_robot", '{"robot":2}')).toEqual({
      status: 400,
      text: expect.stringMatching(/robot: .*string/),
    });
    expect(await ask("/api/start")).toMatchObject({ status: 405 });
  });

  it("gives only the mission's own files", async () => {
    for (const name of ["report.html", "notes.txt"]) scratch.write(name, name);
    expect(await ask("/api/files/report.html")).toEqual({ status: 200, text: "report.html" });
    for (const name of ["notes.txt", "../report.html"]) expect((await ask(`/api/files/${name}`)).status).toBe(404);
  });

  it("reads the mission once for many who ask together", async () => {
    const reads = vi.spyOn(mission, "status");
    const began = performance.now();
    await Promise.all(Array.from({ length: 200 }, () => ask("/api/status")));
    expect(reads.mock.calls.length).toBeLessThanOrEqual(1 + (performance.now() - began) / 100);
  });

  it("has a new token for each run, and refuses a port that is in use", async () => {
    const other = await open();
    expect(addressOf(other).hash).not.toBe(addressOf(page).hash);
    await other.close();
    await expect(open({ consolePort: Number(port) })).rejects.toThrow(/is in use. Set console_port/);
  });
});

describe("a flood of commands", () => {
  it("is cut off, while a pause goes first and is not undone by what it overtook", async () => {
    const given: string[] = [];
    const queue = new CommandQueue(async ({ name }) => (given.push(name), done(name)));
    const add = (name: string) => queue.add({ name, request: {} } as ConsoleCommand);
    const replies = [add("command_robot"), add("keep_out"), ...Array.from({ length: 40 }, () => add("resume"))];
    expect(replies.at(-1)).toBeUndefined();
    await Promise.all([add("pause"), add("pause"), ...replies]);
    expect(given).toEqual(["command_robot", "pause", "keep_out"]);
    expect(await replies[2]).toEqual({ success: false, message: "Cannot resume: pause came after it." });
  });
});

describe("the invitation", () => {
  it("has the address and a square code, and says when no tablet can open it", () => {
    const [first, ...code] = invitation("192.0.2.7", 8470, "token").split("\n");
    expect(first).toBe("The console is at http://192.0.2.7:8470/#token=token");
    expect(code[2]).toMatch(/ {4}█▀▀▀▀▀█.*█▀▀▀▀▀█ {4}/);
    expect(code).toHaveLength(Math.ceil((code[0].match(/ /g) ?? []).length / 2));
    expect(invitation("::1", 80, "token")).toMatch(/http:\/\/\[::1\]:80[^]*Only this computer/);
  });
});
