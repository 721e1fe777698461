//! `elect plot`: draws a figure of the user's own from a finished run, or else
//! the run's default figures again.

use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use elect_config::Catalogue;
use elect_figures::Figure;
use elect_messages::{Result, print_result, print_status, warn};
use elect_report::{AxisRequest, PlotKind, PlotRequest, custom_figure, in_latex};
use elect_store::checksum;
use elect_verdicts::Distributions;

use crate::figure_file::FigureFile;
use crate::pictures::{draw_default_figures, rendered, require_figures};
use crate::reading::Reading;
use crate::results;

const AXES: &str = "Axes";
const PAGE: &str = "Page";

/// In millimetres. A point is TeX's, as `\the\columnwidth` prints it.
const UNITS: [(&str, f64); 4] = [
    ("mm", 1.0),
    ("cm", 10.0),
    ("in", 25.4),
    ("pt", 25.4 / 72.27),
];

/// In millimetres: one column of two, and the text of a whole page.
const NAMED_WIDTHS: [(&str, f64); 2] = [("column", 85.0), ("page", Figure::USUAL_WIDTH_MM)];

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A folder that `elect run` wrote
    dir: PathBuf,
    #[command(flatten)]
    options: Options,
}

#[derive(clap::Args, Debug, Default, PartialEq)]
struct Options {
    /// A column or a formula, such as "log log n" [default: the most varied
    /// key]
    #[arg(long)]
    x: Option<String>,
    /// Likewise, such as "rounds / log n" [default: energy_max]
    #[arg(long)]
    y: Option<String>,
    /// A series for each value of this key. Other keys that differ split the
    /// series further
    #[arg(long, value_name = "KEY", value_delimiter = ',')]
    by: Vec<String>,
    /// Only these points: n=1e4, n=100,2^10, n=100..1e6 or algorithm=lavault.
    /// It may be repeated
    #[arg(long = "where", value_name = "KEY=VALUE")]
    conditions: Vec<String>,
    /// Other than a line, the distribution of the metric in --x or --y
    /// [default: line]
    #[arg(long, value_parser = kinds())]
    kind: Option<PlotKind>,
    /// A .png, .svg or .pdf file [default: a PNG and an SVG in DIR/figures]
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,

    /// The scale of the horizontal axis [default: by the data]
    #[arg(long, value_name = "SCALE", value_parser = AxisRequest::SCALES, help_heading = AXES)]
    x_scale: Option<String>,
    /// That of the vertical axis
    #[arg(long, value_name = "SCALE", value_parser = AxisRequest::SCALES, help_heading = AXES)]
    y_scale: Option<String>,
    /// The label of the horizontal axis
    #[arg(long, value_name = "TEXT", help_heading = AXES)]
    x_label: Option<String>,
    /// That of the vertical axis
    #[arg(long, value_name = "TEXT", help_heading = AXES)]
    y_label: Option<String>,
    /// The left end, such as 0.5, 1e6 or 2^20
    #[arg(long, value_name = "VALUE", allow_hyphen_values = true, help_heading = AXES)]
    x_min: Option<String>,
    /// The right end
    #[arg(long, value_name = "VALUE", allow_hyphen_values = true, help_heading = AXES)]
    x_max: Option<String>,
    /// The lower end
    #[arg(long, value_name = "VALUE", allow_hyphen_values = true, help_heading = AXES)]
    y_min: Option<String>,
    /// The upper end
    #[arg(long, value_name = "VALUE", allow_hyphen_values = true, help_heading = AXES)]
    y_max: Option<String>,

    /// A title above the figure
    #[arg(long, value_name = "TEXT", help_heading = PAGE)]
    title: Option<String>,
    /// The printed width: 85mm, 8.5cm, 3.4in, 240pt, column or page [default:
    /// page]
    #[arg(long, value_parser = width_in_mm, help_heading = PAGE)]
    width: Option<f64>,
    /// Leave the caption out, and print it as LaTeX
    #[arg(long, help_heading = PAGE)]
    no_caption: bool,
}

fn kinds() -> impl TypedValueParser<Value = PlotKind> {
    PossibleValuesParser::new(PlotKind::ALL.map(PlotKind::name)).map(|name| {
        let mut all = PlotKind::ALL.into_iter();
        all.find(|kind| kind.name() == name).unwrap_or_default()
    })
}

fn width_in_mm(text: &str) -> Result<f64, String> {
    let text = text.trim().to_lowercase();
    if let Some(&(_, width)) = NAMED_WIDTHS.iter().find(|(name, _)| *name == text) {
        return Ok(width);
    }
    let width = UNITS.iter().find_map(|(unit, millimetres)| {
        let number: f64 = text.strip_suffix(unit)?.trim().parse().ok()?;
        Some(number * millimetres)
    });
    let (least, most) = Figure::WIDTHS_MM.into_inner();
    match width {
        Some(width) if Figure::WIDTHS_MM.contains(&width) => Ok(width),
        Some(_) => Err(format!("give a width from {least}mm to {most}mm")),
        None => Err("write it like 85mm, 8.5cm, 3.4in or 240pt; or column, or page".into()),
    }
}

pub(super) fn execute(arguments: &Arguments, catalogue: &Catalogue) -> Result<()> {
    let Arguments { dir, options } = arguments;
    if *options != Options::default() {
        return draw_own(dir, options, catalogue);
    }
    let reading = Reading::of_summary(dir, catalogue)?;
    let points = results::open(&reading, catalogue)?;
    let drawn = draw_default_figures(&reading.lock()?, catalogue, &points);
    for path in drawn.paths {
        print_result(path.display());
    }
    require_figures(drawn.missing.len())
}

fn draw_own(dir: &Path, options: &Options, catalogue: &Catalogue) -> Result<()> {
    let file = options.out.as_deref().map(FigureFile::at).transpose()?;
    let reading = Reading::of_summary(dir, catalogue)?;
    let points = results::open(&reading, catalogue)?;
    let request = options.request();
    let mut distributions = Distributions::default();
    if request.kind != PlotKind::Line {
        distributions.add("", &reading.bins()?);
    }
    if request.kind == PlotKind::Tail {
        distributions.add_tails("", &reading.steps()?);
    }
    let mut custom = custom_figure(catalogue, &points, &distributions, &request)?;
    custom.warnings.iter().for_each(warn);
    let caption = options
        .no_caption
        .then(|| std::mem::take(&mut custom.figure.note));

    let picture = rendered(custom.figure.render())?;
    let path = match file {
        Some(file) => file.write(&picture)?,
        None => {
            // Figures that differ only in their options must not share a name.
            let tag = &checksum(format!("{options:?}").as_bytes())[..6];
            let name = format!("plot-{}-{tag}", custom.name);
            reading.draw(&[(name, picture)])?.remove(0)
        }
    };
    match caption {
        // Alone on standard output, so that it can go into a file.
        Some(caption) => {
            print_status(format!("figure: {}", path.display()));
            print_result(in_latex(&caption));
        }
        None => print_result(path.display()),
    }
    Ok(())
}

impl Options {
    fn request(&self) -> PlotRequest {
        PlotRequest {
            kind: self.kind.unwrap_or_default(),
            x: AxisRequest {
                quantity: self.x.clone(),
                scale: self.x_scale.clone(),
                label: self.x_label.clone(),
                min: self.x_min.clone(),
                max: self.x_max.clone(),
            },
            y: AxisRequest {
                quantity: self.y.clone(),
                scale: self.y_scale.clone(),
                label: self.y_label.clone(),
                min: self.y_min.clone(),
                max: self.y_max.clone(),
            },
            by: self.by.clone(),
            conditions: self.conditions.clone(),
            title: self.title.clone().unwrap_or_default(),
            width_mm: self.width,
        }
    }
}
