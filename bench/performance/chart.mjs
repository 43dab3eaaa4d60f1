// Area against path for each baseline design: the smaller the rectangle, the better the core.
import { gainOf } from './tables.mjs';

const [COLUMNS, CELL_WIDTH, CELL_HEIGHT, PLOT_WIDTH, PLOT_HEIGHT] = [3, 290, 200, 220, 125];
const [THEIRS, OURS] = ['#c9ced6', '#1f6feb'];

function panel(row, index) {
  const left = 50 + (index % COLUMNS) * CELL_WIDTH;
  const bottom = 200 + Math.floor(index / COLUMNS) * CELL_HEIGHT;
  const box = ({ area, pathPs }, fill) => {
    const width = Math.round((PLOT_WIDTH * pathPs) / row.proteus.pathPs);
    const height = Math.round((PLOT_HEIGHT * area) / row.proteus.area);
    return `<rect x="${left}" y="${bottom - height}" width="${width}" height="${height}" fill="${fill}"/>
  <text x="${left + width}" y="${bottom + 15}" text-anchor="end">${(pathPs / 1000).toFixed(2)} ns</text>
  <text x="${left - 5}" y="${bottom - height + 9}" text-anchor="end">${(area / 1000).toFixed(1)}k</text>`;
  };
  return `  <text x="${left}" y="${bottom - PLOT_HEIGHT - 9}" font-weight="bold">${row.name}</text>
  ${box(row.proteus, THEIRS)}
  ${box(row.ours, OURS)}
  <text x="${left + PLOT_WIDTH - 10}" y="${bottom - PLOT_HEIGHT + 30}" text-anchor="end" font-size="22">${gainOf(row).toFixed(1)}×</text>`;
}

export function drawChart(rows) {
  const [width, height] = [
    COLUMNS * CELL_WIDTH + 10,
    Math.ceil(rows.length / COLUMNS) * CELL_HEIGHT + 30,
  ];
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" width="${width}" height="${height}" font-family="sans-serif" font-size="12">
  <rect width="${width}" height="${height}" fill="white"/>
  <text x="50" y="28" font-size="15">Area (height) × longest path (width), by Yosys: Proteus in grey, ours in blue</text>
${rows.map(panel).join('\n')}
</svg>
`;
}
