//! The ratios as bars on a logarithmic scale: gains to the right of 1, losses to the left.

use super::row::Row;
use super::summary::{SECTIONS, geometric_mean, workloads};
use crate::harness::RaceResult;

// Middle tones, which show on white and on black, and differ for colour-blind readers too.
const INK: &str = "#777f89";
const GAIN: &str = "#2f81f7";
const LOSS: &str = "#e0590b";

const LINE: usize = 14;
const TOP: usize = 50;
const COLUMN: usize = 540;
/// Where 1 lies in a column, and how far from it 2 lies.
const ORIGIN: f64 = 385.0;
const DOUBLING: f64 = 40.0;
/// Bars are cut off at the first and last of these; their labels are not.
const TICKS: [f64; 6] = [0.25, 0.5, 1.0, 2.0, 4.0, 8.0];

pub fn chart(results: &[RaceResult<'_>]) -> String {
    let rows = Row::all(results);
    let mut columns = [Vec::new(), Vec::new()];
    for section in SECTIONS {
        let ratios = section.ratios(&rows);
        if !ratios.is_empty() {
            let shorter = usize::from(columns[1].len() < columns[0].len());
            columns[shorter].extend([
                heading(section.title, geometric_mean(&workloads(&ratios))),
                scale(),
            ]);
            columns[shorter].extend(ratios.iter().map(|&(row, ratio)| bar(&row.name, ratio)));
            columns[shorter].push(String::new());
        }
    }

    let width = 2 * COLUMN;
    let height = TOP + LINE * columns[0].len().max(columns[1].len());
    let mut svg = format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" width="{width}" font-family="sans-serif" font-size="11" fill="{INK}">
<title>wakeline against the fastest peer</title>
<text x="8" y="20" font-size="14">The fastest peer's time over wakeline's: <tspan fill="{GAIN}">above 1 wakeline is faster</tspan>, <tspan fill="{LOSS}">below 1 it is slower</tspan></text>
"#
    );
    for (column, lines) in columns.iter().enumerate() {
        for (index, line) in lines.iter().enumerate() {
            let (x, y) = (column * COLUMN, TOP + index * LINE);
            svg += &format!("<g transform=\"translate({x} {y})\">{line}</g>\n");
        }
    }
    svg + "</svg>\n"
}

fn position(ratio: f64) -> f64 {
    ORIGIN + DOUBLING * ratio.clamp(TICKS[0], TICKS[TICKS.len() - 1]).log2()
}

fn heading(title: &str, mean: f64) -> String {
    format!(
        r#"<text x="8" font-size="12" font-weight="bold">{title}: geometric mean {mean:.2}</text>"#
    )
}

fn scale() -> String {
    let tick = |tick| {
        format!(
            r#"<text x="{}" text-anchor="middle">{tick}</text>"#,
            position(tick)
        )
    };
    TICKS.map(tick).concat()
}

fn bar(name: &str, ratio: f64) -> String {
    let colour = if ratio < 1.0 { LOSS } else { GAIN };
    let end = position(ratio);
    let (left, length) = (end.min(ORIGIN), (end - ORIGIN).abs().max(1.0));
    let (name_x, label_x) = (position(0.0) - 6.0, end.max(ORIGIN) + 4.0);
    format!(
        r#"<text x="{name_x}" text-anchor="end">{name}</text><rect x="{left:.1}" y="-9" width="{length:.1}" height="10" fill="{colour}"/><path d="M{ORIGIN} -11v{LINE}" stroke="{INK}"/><text x="{label_x:.1}" fill="{colour}">{ratio:.2}</text>"#
    )
}
