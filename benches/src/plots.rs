//! The two plots of `docs/performance.md`.

use std::{error::Error, path::Path};

use plotters::prelude::*;

use crate::report::{Report, Trade};

type Drawn = Result<(), Box<dyn Error>>;

const COLORS: [RGBColor; 4] =
    [RGBColor(0, 114, 178), RGBColor(230, 159, 0), RGBColor(0, 158, 115), RGBColor(120, 120, 120)];
const FONT: (&str, u32) = ("sans-serif", 15);

pub fn draw(report: &Report, folder: &Path) -> Drawn {
    std::fs::create_dir_all(folder)?;
    if !report.builds.is_empty() {
        builds(&report.builds, &folder.join("build-time.svg"))?;
    }
    if !report.trades.is_empty() {
        trades(&report.trades, &folder.join("query-time.svg"))?;
    }
    Ok(())
}

fn swatch(color: RGBColor) -> impl Fn((i32, i32)) -> Rectangle<(i32, i32)> {
    move |(x, y)| Rectangle::new([(x, y - 5), (x + 12, y + 5)], color.filled())
}

fn builds(builds: &[(&str, [f64; 4])], path: &Path) -> Drawn {
    const FLOOR: f64 = 0.1;
    let area = SVGBackend::new(path, (960, 440)).into_drawing_area();
    area.fill(&WHITE)?;
    let mut chart = ChartBuilder::on(&area)
        .caption("Build time, one thread (lower is better)", FONT)
        .margin(12)
        .x_label_area_size(30)
        .y_label_area_size(60)
        .build_cartesian_2d(-0.5..builds.len() as f64 - 0.5, (FLOOR..3000.0).log_scale())?;
    let name =
        |x: &f64| builds.get(*x as usize).filter(|_| x.fract() == 0.0).map_or("", |build| build.0).to_owned();
    let mut mesh = chart.configure_mesh();
    mesh.disable_x_mesh().max_light_lines(0).x_labels(builds.len() + 1).x_label_formatter(&name);
    mesh.y_desc("ns a symbol").y_label_formatter(&f64::to_string).label_style(FONT).draw()?;
    for (bar, label) in
        ["sparsix LCE index", "libsais SA", "divsufsort SA", "libsais SA + LCP"].into_iter().enumerate()
    {
        let bars = builds.iter().enumerate().map(|(at, build)| {
            let left = at as f64 - 0.4 + 0.2 * bar as f64;
            Rectangle::new([(left, FLOOR), (left + 0.19, build.1[bar])], COLORS[bar].filled())
        });
        chart.draw_series(bars)?.label(label).legend(swatch(COLORS[bar]));
    }
    chart
        .configure_series_labels()
        .position(SeriesLabelPosition::UpperLeft)
        .background_style(WHITE)
        .label_font(FONT)
        .draw()?;
    Ok(area.present()?)
}

fn trades(trades: &[Trade], path: &Path) -> Drawn {
    const SIZES: std::ops::Range<f64> = 0.003..20.0;
    let area = SVGBackend::new(path, (1080, 400)).into_drawing_area();
    area.fill(&WHITE)?;
    for (at, (panel, trade)) in area.split_evenly((1, trades.len())).iter().zip(trades).enumerate() {
        let mut chart = ChartBuilder::on(panel)
            .caption(format!("Kernel headers, answers {}", trade.queries), FONT)
            .margin(12)
            .x_label_area_size(45)
            .y_label_area_size(65)
            .build_cartesian_2d(SIZES.log_scale(), (1.0..(20.0 * trade.scan).max(10_000.0)).log_scale())?;
        let mut mesh = chart.configure_mesh();
        mesh.max_light_lines(0).x_desc("index, bytes a symbol").y_desc("ns a query").label_style(FONT);
        mesh.x_label_formatter(&f64::to_string).y_label_formatter(&f64::to_string).draw()?;
        let ours = LineSeries::new(trade.ours.clone(), COLORS[0].filled().stroke_width(2)).point_size(3);
        chart.draw_series(ours)?.label("sparsix, tau 16384 to 64").legend(swatch(COLORS[0]));
        let scan =
            LineSeries::new([(SIZES.start, trade.scan), (SIZES.end, trade.scan)], COLORS[1].stroke_width(2));
        chart.draw_series(scan)?.label("vector scan, no index").legend(swatch(COLORS[1]));
        chart
            .draw_series([Circle::new(trade.full, 5, COLORS[2].filled())])?
            .label("full index")
            .legend(swatch(COLORS[2]));
        // One legend serves all panels. In the last it would hide the scan.
        if at > 0 {
            continue;
        }
        chart
            .configure_series_labels()
            .position(SeriesLabelPosition::UpperRight)
            .background_style(WHITE)
            .label_font(FONT)
            .draw()?;
    }
    Ok(area.present()?)
}
