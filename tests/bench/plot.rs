//! Draws time against size for the shorthand and naive methods.

use plotters::prelude::*;

use crate::inputs::file;
use crate::measure::{costs, subcount};
use crate::{PROJECT, Result};

/// Each line: its name, its method, its input, and the size that it stops at.
const LINES: [(&str, &str, &str, usize); 4] = [
    ("naive, long runs", "naive", "long-runs", 3_200),
    ("naive, random words", "naive", "binary", 10_000_000),
    (
        "shorthand, random words",
        "shorthand",
        "binary",
        100_000_000,
    ),
    (
        "shorthand, long runs",
        "shorthand",
        "long-runs",
        100_000_000,
    ),
];
const SIZES: [usize; 11] = [
    200,
    400,
    800,
    1_600,
    3_200,
    10_000,
    100_000,
    1_000_000,
    3_000_000,
    10_000_000,
    100_000_000,
];
const COLOURS: [RGBColor; 4] = [
    RGBColor(213, 94, 0),
    RGBColor(230, 159, 0),
    RGBColor(0, 114, 178),
    RGBColor(0, 158, 115),
];

pub(crate) fn run() -> Result<()> {
    let mut picture = String::new();
    draw(&mut picture)?;
    Ok(std::fs::write(
        format!("{PROJECT}/docs/images/scaling.svg"),
        picture,
    )?)
}

fn draw(picture: &mut String) -> Result<()> {
    let canvas = SVGBackend::with_string(picture, (760, 420)).into_drawing_area();
    canvas.fill(&WHITE)?;
    let mut frame = ChartBuilder::on(&canvas);
    frame
        .margin(16)
        .margin_right(30)
        .x_label_area_size(44)
        .y_label_area_size(64);
    let mut chart = frame.build_cartesian_2d((1e2..1e8).log_scale(), (1e-3..1e1).log_scale())?;
    let (bytes, seconds) = (
        |bytes: &f64| format!("{bytes:.0e}"),
        |seconds: &f64| format!("{seconds}"),
    );
    let mut mesh = chart.configure_mesh();
    mesh.x_desc("size of the input, in bytes")
        .y_desc("seconds for the whole process")
        .max_light_lines(0);
    mesh.x_label_formatter(&bytes)
        .y_label_formatter(&seconds)
        .label_style(("sans-serif", 15))
        .draw()?;
    for ((name, method, input, largest), colour) in LINES.into_iter().zip(COLOURS) {
        let point = |size: usize| {
            let arguments = format!(
                "check {} --method {method} --limit letters=1e10",
                file(input, size)?
            );
            Ok((size as f64, costs([subcount(&arguments, 0)])?[0].seconds))
        };
        let points = SIZES
            .into_iter()
            .filter(|&size| size <= largest)
            .map(point)
            .collect::<Result<Vec<_>>>()?;
        let style = colour.filled().stroke_width(2);
        let line = chart.draw_series(LineSeries::new(points, style).point_size(3))?;
        line.label(name)
            .legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], style));
    }
    let mut legend = chart.configure_series_labels();
    legend
        .position(SeriesLabelPosition::UpperMiddle)
        .background_style(WHITE)
        .label_font(("sans-serif", 15))
        .draw()?;
    Ok(canvas.present()?)
}
