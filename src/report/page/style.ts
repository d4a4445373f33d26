import { FONT_FAMILY } from "../svg/markup.js";
import { COLOURS } from "../svg/palette.js";

export const STYLE = `
:root { --ink: ${COLOURS.ink}; --muted: ${COLOURS.muted}; --rule: ${COLOURS.rule}; --paper: ${COLOURS.paper};
  --fault: ${COLOURS.fault}; --warning: ${COLOURS.warning}; --good: #0b7a55; --wash: #f4f6f8; }
* { box-sizing: border-box; margin: 0; }
body { max-width: 1480px; margin: auto; padding: 20px 28px 40px; background: var(--wash); color: var(--ink);
  font: 14px/1.45 ${FONT_FAMILY}; }
button, select { font: inherit; color: inherit; cursor: pointer; }
td, output, small, .totals, .axis, #pointer { font-variant-numeric: tabular-nums; }
main, #details > div { display: grid; gap: 14px; grid-template-columns: minmax(0, 1fr); }
.card { background: var(--paper); border: 1px solid var(--rule); border-radius: 12px; padding: 14px 16px; }
h2 { font-size: 13px; font-weight: 600; color: var(--muted); }
.note { font-size: 12.5px; color: var(--muted); }

header { display: flex; flex-wrap: wrap; gap: 8px 24px; justify-content: space-between; align-items: center;
  margin-bottom: 14px; }
header div p { color: var(--muted); }
h1 { font-size: 25px; line-height: 1.2; letter-spacing: -.02em; overflow-wrap: anywhere; }
#verdict { padding: 6px 14px; border-radius: 20px; font-weight: 600; color: var(--good); background: #dcf2e7; }
#verdict.broken { color: var(--fault); background: #fde4e4; }

#headline { display: grid; gap: 14px; grid-template-columns: repeat(auto-fit, minmax(160px, 1fr)); }
.tile { padding-block: 11px; }
.value { color: var(--muted); }
.value b { font-size: 27px; line-height: 1.25; letter-spacing: -.02em; color: var(--ink); }
.meter { height: 5px; margin: 3px 0 6px; border-radius: 3px; background: var(--rule); overflow: hidden; }
.meter.empty { visibility: hidden; }
.meter i { display: block; height: 100%; background: var(--ink); }
.whole .meter i { background: var(--good); }
.short .meter { background: var(--fault); }
.short .value b, .short .note { color: var(--fault); }

#mission { padding: 0; overflow: hidden; }
#toolbar { display: flex; flex-wrap: wrap; gap: 6px 12px; justify-content: space-between; align-items: start; padding: 10px 16px; }
#layers, #zoom { display: flex; gap: 6px; }
#layers { flex-wrap: wrap; }
#layers label, #zoom button, #speed { height: 28px; padding: 0 11px; border: 1px solid var(--rule);
  border-radius: 8px; background: var(--paper); font-size: 13px; white-space: nowrap; }
#layers label { display: flex; gap: 6px; align-items: center; padding-left: 8px; cursor: pointer; user-select: none; }
#layers label:not(:has(:checked)) { color: var(--muted); background: var(--wash); }
#layers input { accent-color: var(--ink); }
#zoom button:hover, button.entry:hover { background: var(--wash); }
#map { position: relative; width: 100%; aspect-ratio: var(--shape); min-height: 340px;
  max-height: clamp(480px, 100vh - 400px, 1000px); overflow: hidden; cursor: grab; touch-action: pan-y; user-select: none; }
#map:active { cursor: grabbing; }
#stack, #stack canvas { position: absolute; inset: 0; width: 100%; height: 100%; }
#scale, #pointer { position: absolute; bottom: 8px; font-size: 12px; color: var(--muted); pointer-events: none;
  background: #fffc; }
#scale { left: 16px; border-bottom: 2px solid; text-align: center; white-space: nowrap; }
#pointer { right: 16px; }
#north { position: absolute; top: 8px; right: 16px; display: flex; gap: 8px; align-items: center; font-weight: 700; }
#north::before { content: ""; width: 12px; height: 26px; background: var(--ink); rotate: var(--turn);
  clip-path: polygon(50% 0, 100% 100%, 50% 80%, 0 100%); }
#caption { position: absolute; top: 8px; left: 16px; max-width: calc(100% - 90px); padding: 6px 12px; border-radius: 8px;
  background: var(--ink); color: var(--paper); pointer-events: none; }
#caption:empty, #built, #account:empty { display: none; }
.breakdown { border-color: var(--warning); color: var(--warning); font-weight: 600; }
#account { display: grid; gap: 14px; align-items: start; grid-template-columns: repeat(auto-fit, minmax(min(100%, 420px), 1fr)); }
#account .card { max-height: 360px; overflow: auto; }

#player { padding: 10px 16px 12px; border-top: 1px solid var(--rule); }
.lane { display: grid; grid-template-columns: 168px minmax(0, 1fr) 132px; gap: 14px; align-items: center; }
#player > .lane, #lanes { overflow: hidden auto; scrollbar-gutter: stable; scrollbar-width: thin; }
#lanes { max-height: 208px; margin-top: 4px; }
.controls { display: flex; gap: 8px; align-items: center; }
#play { flex: none; width: 34px; height: 34px; padding: 0; border: 0; border-radius: 50%; background: var(--ink); }
#play::before { content: ""; display: block; width: 12px; height: 14px; margin: auto; background: var(--paper);
  clip-path: polygon(10% 0, 110% 50%, 10% 100%); }
#play[aria-label="Pause"]::before { clip-path: none; background: none; border-inline: 4px solid var(--paper);
  box-sizing: border-box; }
#speed { padding: 0 4px; }
#clock { font-weight: 600; }
#scrubber { width: calc(100% + 16px); margin-left: -8px; accent-color: var(--ink); cursor: pointer; }
.totals { text-align: right; font-size: 13px; color: var(--muted); white-space: nowrap; }
.name { display: flex; gap: 8px; align-items: center; font-weight: 500; }
.name i { flex: none; min-width: 20px; border-radius: 10px; background: var(--robot); color: var(--paper);
  font: 700 11px/20px ${FONT_FAMILY}; text-align: center; }
.name span { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
.bar { position: relative; height: 26px; padding: 5px 0; cursor: pointer; touch-action: pan-y; }
.bar svg { display: block; width: 100%; height: 100%; border-radius: 4px; background: var(--wash); }
.bar::after { content: ""; position: absolute; inset: 0 auto 0 calc(var(--played, 1) * 100% - 1px); width: 2px;
  background: var(--ink); }
.fill { --shade: var(--robot); }
.explore { --shade: color-mix(in srgb, var(--robot) 36%, white); }
.transit { --shade: color-mix(in srgb, var(--robot) 14%, white); }
.wait { --shade: var(--ink); }
.bar path { fill: var(--shade); }
.bar .wait, .key .wait::before { scale: 1 .25; transform-origin: center; }
.axis { position: relative; height: 28px; font-size: 11.5px; color: var(--muted); }
.axis > * { position: absolute; top: 10px; transform: translateX(-50%); }
.axis button { top: 0; width: 12px; height: 10px; padding: 0; border: 0; background: currentColor;
  clip-path: polygon(50% 0, 100% 100%, 0 100%); }
.key { --robot: #475264; display: flex; gap: 16px; justify-content: center; font-size: 12px; color: var(--muted); }
.key span::before { content: ""; display: inline-block; width: 14px; height: 9px; margin-right: 6px;
  border-radius: 2px; background: var(--shade); }

#details { display: grid; gap: 14px; grid-template-columns: minmax(0, 5fr) minmax(0, 5fr) minmax(0, 3fr); }
table { width: 100%; margin-top: -19px; border-collapse: collapse; font-size: 13px; }
th, td { padding: 5px 0 5px 10px; text-align: right; font-weight: 400; }
thead th { padding-top: 0; color: var(--muted); }
tbody th { padding-left: 0; text-align: left; }
tbody tr { border-top: 1px solid var(--rule); }
#figures td:last-child { color: var(--muted); white-space: nowrap; }
.list { max-height: 320px; margin-top: 6px; overflow-y: auto; }
.entry { display: flex; gap: 10px; align-items: baseline; width: 100%; padding: 6px 0; border: 0;
  border-top: 1px solid var(--rule); background: none; font-size: 13px; text-align: left; }
.entry b, .entry small { flex: none; }
.entry span { flex: 1; overflow-wrap: anywhere; }
.entry small, .info { color: var(--muted); }
.fault, .error, .axis .error { color: var(--fault); }
.unreachable, .warning, .axis .warning { color: var(--warning); }
.clear { margin-top: 6px; color: var(--good); }

@media (max-width: 1000px) { #details { grid-template-columns: minmax(0, 1fr); } }
@media (max-width: 700px) {
  body { padding: 12px; }
  .lane { grid-template-columns: 150px minmax(0, 1fr); }
  .totals, .axis span:nth-of-type(even) { display: none; }
}
@media (pointer: coarse) {
  #layers label, #zoom button, #speed, #play, #scrubber, .entry, .axis { min-width: 44px; min-height: 44px; }
  .bar { height: 44px; padding: 14px 0; }
  .axis button { width: 44px; height: 44px; clip-path: none; background: none; }
  .axis button::before { content: "▲"; position: absolute; inset: -4px 0 auto; }
}
@page { margin: 14mm; }
@media print {
  body { padding: 0; background: none; font-size: 12px; print-color-adjust: exact; }
  #mission { display: none; }
  main, #built, #account, #details, #details > div { display: block; }
  #headline { grid-template-columns: repeat(4, 1fr); gap: 0 8px; }
  #built svg { display: block; width: 100%; height: auto; max-height: 170mm; }
  .card { margin-bottom: 10px; padding: 8px 12px; border-radius: 4px; box-decoration-break: clone; }
  .list, #account .card { max-height: none; overflow: visible; }
  #built, .tile, .entry, tr, #quantities, #figures, #settings { break-inside: avoid; }
  .value b { font-size: 20px; }
  h2 { break-after: avoid; }
  .entry { min-height: 0; }
  table, .entry { font-size: 11px; }
  th, td, .entry { padding-block: 2px; }
}
`;
