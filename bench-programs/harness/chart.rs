//! The measured time ratios of the last level as an SVG chart: a bar for each program, and a line for the peer.

use crate::suite::Suite;

const WIDTH: f64 = 680.0;
const LABEL_WIDTH: f64 = 130.0;
const LONGEST_BAR: f64 = 490.0;
const ROW_HEIGHT: f64 = 22.0;
const FASTER: &str = "#2a7ab0";
const SLOWER: &str = "#d0703c";

pub fn draw(suites: &[Suite], levels: &[String]) -> String {
    let last = levels.len() - 1;
    let mut shapes = Vec::new();
    let mut y = 0.0;
    for suite in suites.iter().filter(|suite| !suite.is_estimated && !suite.rows.is_empty()) {
        let bars: Vec<(&str, f64)> =
            suite.rows.iter().filter_map(|row| Some((row.name.as_str(), row.time_ratio(last)?))).collect();
        let unit = LONGEST_BAR / bars.iter().map(|&(_, ratio)| ratio).fold(1.0, f64::max);
        y += 1.5 * ROW_HEIGHT;
        let title = format!(
            "{}: time of flc -O {} over {} (shorter is faster)",
            suite.name, levels[last], suite.peer
        );
        shapes.push(text(16.0, y - 6.0, r#"font-weight="bold""#, &title));
        let (x, bottom) = (LABEL_WIDTH + unit, y + ROW_HEIGHT * bars.len() as f64 + 8.0);
        shapes.push(format!(r##"<path d="M{x:.1} {y}V{bottom}" stroke="#999" stroke-dasharray="4 3"/>"##));
        shapes.push(text(x, bottom + 14.0, r#"text-anchor="middle""#, suite.peer));
        for (name, ratio) in bars {
            y += ROW_HEIGHT;
            let (length, colour) = (ratio * unit, if ratio <= 1.0 { FASTER } else { SLOWER });
            let top = y - 13.0;
            shapes.push(format!(
                r#"<rect x="{LABEL_WIDTH}" y="{top}" width="{length:.1}" height="16" fill="{colour}"/>"#
            ));
            shapes.push(text(LABEL_WIDTH - 8.0, y, r#"text-anchor="end""#, name));
            shapes.push(text(LABEL_WIDTH + length + 6.0, y, "", &format!("{ratio:.2}")));
        }
        y += 1.5 * ROW_HEIGHT;
    }
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{y}" font-family="sans-serif" font-size="13">
<rect width="100%" height="100%" fill="white"/>
{}
</svg>
"#,
        shapes.join("\n")
    )
}

fn text(x: f64, y: f64, attributes: &str, words: &str) -> String {
    format!(
        r#"<text x="{x:.1}" y="{y}" {attributes}>{}</text>"#,
        words.replace('&', "&amp;").replace('<', "&lt;")
    )
}
