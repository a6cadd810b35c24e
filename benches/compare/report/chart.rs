//! The headline ratios as bars on a logarithmic scale: gains to the right of 1, losses to the left.

use super::headline::headlines;
use crate::harness::RaceResult;

// Middle tones, which show on white and on black, and differ for colour-blind readers too.
const INK: &str = "#777f89";
const GAIN: &str = "#2f81f7";
const LOSS: &str = "#e0590b";

const LINE: usize = 22;
const TOP: usize = 50;
const WIDTH: usize = 760;
/// Where 1 lies, and how far from it 2 lies.
const ORIGIN: f64 = 530.0;
const DOUBLING: f64 = 85.0;
/// Bars are cut off at the first and last of these; their labels are not.
const TICKS: [f64; 5] = [0.25, 0.5, 1.0, 2.0, 4.0];

pub fn chart(runs: &[Vec<RaceResult<'_>>]) -> String {
    let mut lines = vec![scale()];
    lines.extend(
        headlines(runs)
            .iter()
            .map(|line| bar(line.title, line.ratio)),
    );
    let height = TOP + LINE * lines.len();
    let mut svg = format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {height}" width="{WIDTH}" font-family="sans-serif" font-size="13" fill="{INK}">
<title>wakeline against the fastest peer</title>
<text x="8" y="20" font-size="14">The fastest peer's time over wakeline's: <tspan fill="{GAIN}">above 1 wakeline is faster</tspan>, <tspan fill="{LOSS}">below 1 it is slower</tspan></text>
"#
    );
    for (index, line) in lines.iter().enumerate() {
        svg += &format!(
            "<g transform=\"translate(0 {})\">{line}</g>
",
            TOP + index * LINE
        );
    }
    svg + "</svg>\n"
}

fn position(ratio: f64) -> f64 {
    ORIGIN + DOUBLING * ratio.clamp(TICKS[0], TICKS[TICKS.len() - 1]).log2()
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
        r#"<text x="{name_x}" text-anchor="end">{name}</text><rect x="{left:.1}" y="-11" width="{length:.1}" height="14" fill="{colour}"/><path d="M{ORIGIN} -15v{LINE}" stroke="{INK}"/><text x="{label_x:.1}" fill="{colour}">{ratio:.2}</text>"#
    )
}
