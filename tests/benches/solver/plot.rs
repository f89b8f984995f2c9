//! The cactus plot: how many cases each tool solves within a given time.

use std::path::Path;

use plotters::prelude::*;

use crate::measure::Fallible;
use crate::row::Row;

const FLOOR: f64 = 0.001;

pub(crate) fn cactus(rows: &[Row], rival: &str, timeout: f64, path: &Path) -> Fallible<()> {
    let ours = rows
        .iter()
        .filter(|row| row.solved())
        .map(|row| row.ours.seconds);
    let baseline = rows.iter().filter_map(|row| Some(row.baseline?.seconds));
    let tools: [(&str, RGBColor, Vec<f64>); 2] = [
        ("ltlf-analyzer", RGBColor(0, 114, 178), ours.collect()),
        (rival, RGBColor(213, 94, 0), baseline.collect()),
    ];

    let canvas = SVGBackend::new(path, (720, 400)).into_drawing_area();
    canvas.fill(&WHITE)?;
    let mut chart = ChartBuilder::on(&canvas)
        .margin(16)
        .x_label_area_size(40)
        .y_label_area_size(60)
        .build_cartesian_2d(0..rows.len() + 1, (FLOOR..timeout).log_scale())?;
    let mut mesh = chart.configure_mesh();
    mesh.x_desc("cases solved").y_desc("CPU seconds for a case");
    mesh.light_line_style(TRANSPARENT).draw()?;
    for (name, colour, mut seconds) in tools.into_iter().filter(|tool| !tool.2.is_empty()) {
        seconds.sort_by(f64::total_cmp);
        let points = (1..).zip(seconds.into_iter().map(|time| time.max(FLOOR)));
        let style = colour.stroke_width(2);
        let line = chart.draw_series(LineSeries::new(points, style))?;
        line.label(name)
            .legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], style));
    }
    let mut legend = chart.configure_series_labels();
    legend.position(SeriesLabelPosition::UpperLeft).draw()?;
    Ok(canvas.present()?)
}
