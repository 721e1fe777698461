//! Figures of made-up summaries, whose right values are known.

use elect_config::{Catalogue, History};
use elect_figures::{Figure, Scale};
use elect_maths::log2;
use elect_tables::{Cell, Record};
use elect_verdicts::{Distributions, Observation};

use super::{PlotKind, PlotRequest, custom_figure, in_latex};
use crate::select;

const TRIALS: usize = 4096;

/// Its energy is 1000 ε + log n + its table's seed, so no two points share one.
fn point(n: &str, epsilon: Option<f64>, table: i64) -> Observation {
    let log2_n = n.parse::<elect_algorithms::Size>().unwrap().log2();
    let energy = 1000.0 * epsilon.unwrap_or(0.0) + log2_n + table as f64;
    let text = |text: &str| Cell::Text(Some(text.into()));
    let mut record = Record::default();
    record.push("point", text(&format!("{n}/{epsilon:?}/{table}/device")));
    let algorithm = epsilon.map_or("lavault", |_| "las-vegas-sender-cd");
    record.push("algorithm", text(algorithm));
    record.push("n", text(n));
    record.push("log2_n", Cell::Real(Some(log2_n)));
    record.push("epsilon", Cell::Real(epsilon));
    record.push("table_seed", Cell::Int(Some(table)));
    record.push("trials", Cell::Int(Some(TRIALS as i64)));
    record.push("energy_max_q50", Cell::Real(Some(energy)));
    Observation::new("", record)
}

fn grid(tables: &[i64]) -> Vec<Observation> {
    let mut points = Vec::new();
    for n in ["16", "256", "65536"] {
        for epsilon in [0.5, 0.25] {
            points.extend(tables.iter().map(|&table| point(n, Some(epsilon), table)));
        }
    }
    points
}

fn line(x: &str, by: &[&str]) -> PlotRequest {
    let mut request = PlotRequest::default();
    request.x.quantity = Some(x.into());
    request.y.quantity = Some("energy_max_q50".into());
    request.by = by.iter().map(|&key| key.into()).collect();
    request
}

fn draw(points: &[Observation], bins: &Distributions, request: &PlotRequest) -> Figure {
    let catalogue = Catalogue::new(&[], &[], History::RELEASED).unwrap();
    let custom = custom_figure(&catalogue, points, bins, request);
    custom.unwrap().figure
}

fn heights(figure: &Figure) -> Vec<(&str, Vec<f64>)> {
    let mut all = Vec::new();
    for plot in &figure.panels[0].series {
        all.push((&*plot.label, plot.points.iter().map(|dot| dot.y).collect()));
    }
    all
}

#[test]
fn by_splits_series_and_never_merges_them() {
    let none = Distributions::default();
    let figure = draw(&grid(&[0, 50]), &none, &line("n", &["table_seed"]));
    let expected = [
        ("table = 0, ε = 0.5", vec![504.0, 508.0, 516.0]),
        ("table = 0, ε = 0.25", vec![254.0, 258.0, 266.0]),
        ("table = 50, ε = 0.5", vec![554.0, 558.0, 566.0]),
        ("table = 50, ε = 0.25", vec![304.0, 308.0, 316.0]),
    ];
    assert_eq!(heights(&figure), expected);

    let figure = draw(&grid(&[0]), &none, &line("n", &["algorithm"]));
    assert_eq!(heights(&figure).len(), 2);
    // A line follows one of the two keys in x.
    let figure = draw(&grid(&[0]), &none, &line("epsilon * log n", &[]));
    assert_eq!(heights(&figure)[0], ("ε = 0.5", vec![504.0, 508.0, 516.0]));
    let figure = draw(&grid(&[0]), &none, &line("algorithm", &["n"]));
    assert_eq!(heights(&figure).len(), 6);
}

#[test]
fn a_point_without_x_is_counted_in_the_caption() {
    let mut points = grid(&[0]);
    points.push(point("16", None, 0));
    let figure = draw(&points, &Distributions::default(), &line("epsilon", &[]));
    let sentence = "Not drawn: 1 of 7 points (lavault), at which epsilon has no value.";
    assert!(figure.note.contains(sentence), "{}", figure.note);
}

#[test]
fn limits_are_in_the_units_of_the_quantity() {
    let mut request = line("n", &[]);
    request.x.min = Some("2^6".into());
    request.x.max = Some("2^2^20".into());
    request.y.scale = Some("loglog".into());
    request.y.max = Some("1024".into());
    let figure = draw(&grid(&[0]), &Distributions::default(), &request);
    let panel = &figure.panels[0];
    assert_eq!((panel.x.min, panel.x.max), (Some(6.0), Some(1_048_576.0)));
    assert_eq!((&panel.y.scale, panel.y.max), (&Scale::Tower, Some(10.0)));
    assert_eq!(panel.series[0].points[0].y, log2(504.0));
}

#[test]
fn a_condition_takes_any_spelling_and_tells_close_sizes_apart() {
    let mut points = Vec::from(["1024", "10000", "2^60", "2^60+1"].map(|n| point(n, Some(0.5), 0)));
    points.push(point("16", None, 0));
    for (conditions, sizes) in [
        ("n=1e4,2^10", "1024 10000"),
        ("n=4^30", "2^60"),
        ("n=2000..2^60", "10000 2^60"),
        ("n=..1e4 ε=2^-1", "1024 10000"),
        ("epsilon=none", "16"),
        ("algorithm=Las_Vegas_Sender_CD n=2^60+1..", "2^60+1"),
    ] {
        let conditions: Vec<String> = conditions.split(' ').map(String::from).collect();
        let selected = select(&points, &conditions).unwrap();
        let found: Vec<&str> = selected.iter().map(|point| point.text("n")).collect();
        assert_eq!(found.join(" "), sizes);
    }
}

/// The figure of `TRIALS` trials at one point. Those not among the rising
/// `values` were censored at `cut`.
fn distribution(kind: PlotKind, values: &[f64], cut: f64) -> Figure {
    let point = point("16", None, 0);
    let row = |values: &[f64], count: usize, censored| {
        let mut record = Record::default();
        record.push("point", Cell::Text(Some(point.name().into())));
        record.push("metric", Cell::Text(Some("energy_max".into())));
        record.push("censored", Cell::Flag(Some(censored)));
        record.push("low", Cell::Real(values.first().copied()));
        record.push("high", Cell::Real(values.last().copied()));
        record.push("count", Cell::Int(Some(count as i64)));
        record
    };
    // As they are stored: by the exponent and eight more bits.
    let bins = values.chunk_by(|a, b| a.to_bits() >> 44 == b.to_bits() >> 44);
    let mut rows: Vec<Record> = bins.map(|bin| row(bin, bin.len(), false)).collect();
    if values.len() < TRIALS {
        rows.push(row(&[cut], TRIALS - values.len(), true));
    }
    let mut distributions = Distributions::default();
    distributions.add("", &rows);
    let request = PlotRequest {
        kind,
        ..PlotRequest::default()
    };
    draw(&[point], &distributions, &request)
}

#[test]
fn evenly_spread_values_give_a_flat_histogram() {
    // Stored bins of widths 1 to 16; and values that are three apart.
    for (first, step, values, each) in [(256, 1, 4096, 1), (0, 3, 128, 32)] {
        let all = (0..values * each).map(|index| f64::from(first + step * (index / each)));
        let figure = distribution(PlotKind::Histogram, &all.collect::<Vec<_>>(), 0.0);
        let (_, shares) = &heights(&figure)[0];
        let bars = &shares[..shares.len() - 1];
        assert_eq!(bars.iter().sum::<f64>(), 1.0);
        let whole = &bars[..bars.len() - 1];
        assert!(whole.len() > 30 && whole.iter().all(|&share| share == whole[0]));
    }
}

#[test]
fn a_wide_histogram_has_a_bar_for_each_doubling() {
    let values: Vec<f64> = (1..=4096).map(f64::from).collect();
    let figure = distribution(PlotKind::Histogram, &values, 0.0);
    assert_eq!(figure.panels[0].x.scale, Scale::Log);
    for corner in &figure.panels[0].series[0].points[..12] {
        assert_eq!(corner.y, corner.x / 4096.0);
    }
    assert!(figure.note.contains("a factor of 2"), "{}", figure.note);
}

#[test]
fn censored_trials_count_in_the_total_but_are_not_drawn() {
    let values = [[5.0; 1024], [7.0; 1024]].concat();
    let histogram = distribution(PlotKind::Histogram, &values, 7.0);
    assert_eq!(heights(&histogram)[0].1, [0.25, 0.0, 0.25, 0.25]);
    assert_eq!(histogram.panels[0].series[0].points[0].x, 4.5);
    assert!(histogram.note.contains("Censored trials (2,048)"));
    let cdf = distribution(PlotKind::Cdf, &values, 7.0);
    assert_eq!(heights(&cdf)[0].1.last(), Some(&0.5));
    assert!(cdf.note.contains("least censored value"));

    // A trial that was cut off early must not hide those that ended.
    let cdf = distribution(PlotKind::Cdf, &values, 2.0);
    assert_eq!(heights(&cdf)[0].1, [0.0, 0.25, 0.5]);
    assert_eq!(cdf.panels[0].y.label, "share ended at or below");
}

#[test]
fn a_tail_reaches_the_greatest_value() {
    let tail = distribution(PlotKind::Tail, &[[5.0; 2048], [9.0; 2048]].concat(), 0.0);
    let end = tail.panels[0].series[0].points.last().unwrap();
    assert_eq!((end.x, end.y), (9.0, 0.5));
}

#[test]
fn a_caption_is_escaped_for_latex() {
    assert_eq!(
        in_latex("95% of n_max = 2^{2^{−1}}, ε {"),
        r"95\% of n\_max = 2\textsuperscript{2\textsuperscript{$-$1}}, $\varepsilon$ \{"
    );
}
