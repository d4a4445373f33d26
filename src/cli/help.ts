const MAPS = `
MAP is a mask (PNG, PGM, JPEG, TIFF or BMP), a map server's YAML file, GeoJSON, a CSV of points or WKT,
or LabelMe or COCO annotations.
Quantities are in metres and seconds unless they carry a unit, as in --sensor-radius "5 ft".`;

const EXIT_STATUS = `
Exit status:
  0  done
  1  the result breaks a promise; the files are still written, and the faults named
  2  bad input`;

const JOURNALS = `
FOLDER is a planner's output folder, or a journal in one. The planner may be running.
The settings are the journal's, or else those of the folder's plan.json; --config and flags win over both.`;

const withExamples = (examples: readonly (readonly [what: string, command: string])[], inputs = MAPS): string =>
  `${inputs}\n\nExamples:\n${examples.map(([what, command]) => `  # ${what}\n  crackfleet ${command}\n`).join("")}${EXIT_STATUS}`;

export const HELP = {
  program: withExamples([
    ["Plan for three robots from a mask at 1 cm a pixel", "plan deck.png --resolution 0.01 --out out/deck"],
    ["Check that plan against the survey", "verify deck.png out/deck/plan.json"],
    ["Drive a site with simulated robots", "simulate site.geojson"],
    ["List every flag of a command", "plan --help"],
  ]),
  plan: withExamples([
    ["A mask, at 1 cm a pixel", "plan deck.png --resolution 0.01"],
    [
      "Search hard, but for a minute at most; Ctrl-C also keeps the best plan",
      "plan site.geojson --effort best --time-limit 60",
    ],
    ["From where two robots stand, and back", "plan site.geojson --start 1,1 --start 3,1 --return-home"],
    ["Points from a spreadsheet, with routes for a GIS", "plan cracks.csv --outline outline.geojson --export geojson"],
    ["The paper's method, with a picture of each stage", "plan map.yaml --planner hcmr --explain"],
  ]),
  simulate: withExamples([
    ["With 1 cm of noise on the poses", "simulate site.geojson --pose-noise 0.01"],
    [
      "One robot stalls for 8 s, and another breaks down",
      "simulate site.geojson --stall robot_1@5:8 --fail robot_2@10",
    ],
  ]),
  verify: withExamples([
    ["By the settings that the plan records", "verify deck.png out/deck/plan.json"],
    ["Would it do for robots with a smaller body?", "verify deck.png out/deck/plan.json --body-radius 0.4 --json"],
  ]),
  report: withExamples(
    [
      ["What a mission has done so far", "report night"],
      ["The same in another folder, with tracks for a GIS", "report night --out out/night --export geojson"],
    ],
    JOURNALS,
  ),
};
