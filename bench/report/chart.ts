import { WORKLOADS } from "../workloads.js";
import { FORM_TITLES, median, type Form, type Measured, type Results } from "./results.js";

const COLOURS: Readonly<Record<Form, string>> = {
  sparkNode: "#0072b2",
  operatorOff: "#56b4e9",
  pythonRow: "#d55e00",
  pythonVectorised: "#e69f00",
  java: "#009e73",
  builtIn: "#cc79a7",
};
const COLUMNS = 4;
const PANEL = { width: 280, height: 150 };
const BAR = { left: 112, longest: 105, height: 14, step: 18 };

/** An SVG with a panel of bars for each workload. Each panel has its own scale. */
export function chart({ workloads }: Results): string {
  const panels = Object.entries(workloads).map(([letter, measured], index) => {
    const x = 12 + (index % COLUMNS) * PANEL.width;
    const y = 24 + Math.floor(index / COLUMNS) * PANEL.height;
    return `<g transform="translate(${x} ${y})">\n${panel(letter, measured)}\n</g>`;
  });
  const size = `${COLUMNS * PANEL.width + 12} ${Math.ceil(panels.length / COLUMNS) * PANEL.height}`;
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${size}" font-family="sans-serif" font-size="11">
<title>Median seconds for each workload; shorter is faster</title>
<rect width="100%" height="100%" fill="white"/>
${panels.join("\n")}
</svg>\n`;
}

function panel(letter: string, { seconds }: Measured): string {
  const forms = (Object.keys(COLOURS) as Form[]).filter((form) => seconds[form]);
  const slowest = Math.max(...forms.map((form) => median(seconds[form])));
  const bars = forms.map((form, index) => {
    const time = median(seconds[form]);
    const width = Math.ceil((BAR.longest * time) / slowest);
    const top = 10 + index * BAR.step;
    const baseline = top + BAR.height - 3;
    return (
      `<text x="${BAR.left - 6}" y="${baseline}" text-anchor="end">${FORM_TITLES[form]}</text>` +
      `<rect x="${BAR.left}" y="${top}" width="${width}" height="${BAR.height}" fill="${COLOURS[form]}"/>` +
      `<text x="${BAR.left + width + 4}" y="${baseline}">${time.toFixed(2)} s</text>`
    );
  });
  const title = `<text font-size="13" font-weight="bold">${letter}: ${WORKLOADS[letter].title}</text>`;
  return [title, ...bars].join("\n");
}
