import { regionArea } from "../geometry/region.js";
import { thinCloud } from "../geometry/thinCloud.js";
import { placeName } from "../model/georeference.js";
import { counted } from "../model/inputValues.js";
import type { PageData } from "./browser/pageData.js";
import { builtSvg } from "./builtSvg.js";
import { bundled } from "./bundles.js";
import { findingsOf, unseenOf, verdictOf } from "./findings.js";
import { breakdownTexts, foundCard, leftCard, quantitiesCard } from "./page/accountCards.js";
import { figuresCard, headlineFigures, settingsCard } from "./page/figureCards.js";
import { voidElement, words } from "./page/html.js";
import { findingsCard, logCard } from "./page/listCards.js";
import { subjectOf, type MissionReport } from "./page/missionReport.js";
import { pageData } from "./page/pageData.js";
import { STYLE } from "./page/style.js";
import { timeline } from "./page/timeline.js";
import { element, rounded } from "./svg/markup.js";
import { figure, FIRST_REAL_DATE_S } from "./wording.js";

const CRACK_CELL_M = 0.03;
const MOST_CRACK_DOTS = 200_000;
/** The page can reach nothing outside itself. */
const POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:";

/** One self-contained HTML page that plays a plan, or a mission as it was driven, and gives its figures. */
export function missionPage(report: MissionReport): string {
  const { driven } = report;
  const site = driven?.site ?? report.site;
  const { tracks, assessment } = subjectOf(report);
  const events = driven?.events ?? [];
  const findings = [...findingsOf(assessment), ...unseenOf(driven?.cracks)];
  const dots = thinCloud(site.crackPoints, CRACK_CELL_M, MOST_CRACK_DOTS);
  const data = pageData(report, dots, findings);
  const kind = driven ? "Mission report" : "Mission plan";
  const title = report.title ?? kind;
  const head = element(
    "head",
    {},
    voidElement("meta", { charset: "utf-8" }),
    voidElement("meta", { name: "viewport", content: "width=device-width, initial-scale=1" }),
    voidElement("meta", { "http-equiv": "Content-Security-Policy", content: POLICY }),
    words("title", `${title} · crackfleet`),
    element("style", {}, STYLE),
  );
  const header = element(
    "header",
    {},
    element(
      "div",
      {},
      words(
        "p",
        `crackfleet · ${counted(assessment.figures.robots, "robot")}, as ${driven ? "driven" : "planned"}${dateText(driven?.startedAt)}`,
      ),
      words("h1", title),
      words("p", siteText(report)),
      element("p", { id: "printed" }),
    ),
    words("p", verdictOf(assessment), { id: "verdict", class: assessment.faults.length ? "broken" : "kept" }),
  );
  const main = element(
    "main",
    {},
    ...breakdownTexts(report).map((text) => words("p", text, { class: "card breakdown" })),
    headlineFigures(report),
    element("section", { id: "built", class: "card" }, builtSvg(report)),
    element("section", { id: "mission", class: "card" }, mapPanel(data), timeline(tracks, data, events)),
    element("div", { id: "account" }, quantitiesCard(report), leftCard(report), foundCard(report)),
    element(
      "div",
      { id: "details" },
      element("div", {}, findingsCard(findings, site.georeference), logCard(events)),
      figuresCard(report),
      settingsCard(report),
    ),
  );
  const scripts =
    element("script", { id: "data", type: "application/json" }, JSON.stringify(data)) +
    element("script", {}, bundled("report.js"));
  return `<!doctype html>\n${element("html", { lang: "en" }, head, element("body", {}, header, main, scripts))}\n`;
}

function siteText({ site: { ground, georeference } }: MissionReport): string {
  const system = georeference?.surveyCrs ?? (georeference?.geographic ? "degrees" : georeference?.crs);
  return `${figure(regionArea(ground))} m² of deck, with a corner at ${placeName(ground[0].outer[0], georeference)}${system ? ` in ${system}` : ""}`;
}

const dateText = (seconds = 0): string =>
  seconds < FIRST_REAL_DATE_S
    ? ""
    : ` from ${new Date(1000 * seconds).toISOString().slice(0, 16).replace("T", " ")} UTC`;

/** The script adds the canvases and a switch for each layer. */
function mapPanel({ frame: { width, height } }: PageData): string {
  const button = (id: string, label: string, title: string): string =>
    words("button", label, { id, title, "aria-label": title });
  return (
    element(
      "div",
      { id: "toolbar" },
      element("div", { id: "layers" }),
      element(
        "div",
        { id: "zoom" },
        button("zoom-out", "−", "Zoom out"),
        button("zoom-in", "+", "Zoom in"),
        button("zoom-fit", "Fit", "Show the whole deck"),
      ),
    ) +
    element(
      "div",
      {
        id: "map",
        style: `--shape:${rounded((0.9 * width) / height)}`,
        role: "img",
        tabindex: 0,
        "aria-label": "Map of the deck with the robots' routes",
      },
      element("div", { id: "stack" }),
      element("div", { id: "scale" }),
      element("div", { id: "pointer" }),
      element("div", { id: "north" }),
      element("p", { id: "caption" }),
      words("noscript", "The map needs JavaScript; plan.svg shows the same routes."),
    )
  );
}
