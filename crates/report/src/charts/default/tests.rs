//! Default figures and labels, on rows that are made up.

use std::collections::HashSet;
use std::fs;

use elect_config::{Catalogue, Config, History, Overrides};
use elect_figures::{Colouring, Figure, Panel, Scale, Style};
use elect_tables::{Cell, Record, summary};
use elect_verdicts::{Formula, Observation, SeriesBuilder};

use super::{ceiling, default_figures};
use crate::charts::caption::captioned_formulas;
use crate::charts::{Plot, dots, exact_dot};

/// Sweeps that share keys, symbols and values in awkward ways.
const SWEEPS: [&str; 14] = [
    "algorithm = ['tournament', 'dense']\nid_space = 4096",
    "algorithm = ['pairing', 'dense']\nid_space = [4096, 5000]",
    "algorithm = 'good-bins'\nbins = 4096",
    "algorithm = 'las-vegas-no-cd'\nconstants = ['lean', 'paper']",
    "algorithm = 'las-vegas-no-cd'\ngrowth = [1.5, 3, 4, 5]\nconfidence = [2, 3, 4, 5]",
    "algorithm = 'las-vegas-sender-cd'\nepsilon = [0.3000000001, 0.3000000002]",
    "algorithm = 'las-vegas-sender-cd'\nepsilon = { from = 0.41, to = 0.49, points = 9 }",
    "algorithm = ['aloha', 'decay']\nmodel = ['Sender-CD', 'Strong-CD']",
    "algorithm = 'aloha'\nestimate = 77",
    "algorithm = 'las-vegas-sender-cd'\nconstants = [\
     { slots_per_device = 2, listens = 1, sampling = 0.8 }, \
     { slots_per_device = 2, listens = 2, sampling = 0.8 }, \
     { slots_per_device = 3, listens = 2, sampling = 0.8, phase_two = 'dense' }]",
    "algorithm = ['halving', 'willard', 'nakano-olariu']",
    "algorithm = ['halving', 'lavault']\nmax_rounds = 500",
    "algorithm = 'lavault'\nengine = ['device', 'cohort']",
    "algorithm = 'derandomized'\nid_space = 4096\nconstants = 'lean'",
    "algorithm = 'derandomized'\nid_space = 4096\nconstants = 'lean'\nrepetitions = 3",
];

fn catalogue() -> Catalogue {
    Catalogue::new(&[], &elect_tables::reserved_columns(), History::RELEASED).unwrap()
}

/// The points of `sweeps`. The energy of each is its index, so that a dot can
/// be traced to its point.
fn points(catalogue: &Catalogue, sweeps: &[impl AsRef<str>]) -> Vec<Observation> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("c.toml");
    let mut text = String::new();
    for sweep in sweeps {
        text += &format!("[[sweep]]\n{}\n", sweep.as_ref());
    }
    fs::write(&path, text).unwrap();
    let config = Config::load(&path, catalogue, Overrides::default()).unwrap();
    let mut points = Vec::new();
    for (index, point) in config.points.iter().enumerate() {
        let mut record = Record::default();
        for (column, blank) in summary::blank_record(point, catalogue).iter() {
            let cell = match column {
                "trials" | "elected" | "energy_max_count" => Cell::Int(Some(100)),
                "energy_max_mean" | "energy_max_mean_at_least" => Cell::Real(Some(index as f64)),
                "energy_max_sd" | "rounds_expected" => Cell::Real(Some(1.0)),
                _ => blank.clone(),
            };
            record.push(column, cell);
        }
        points.push(Observation::new("", record));
    }
    points
}

/// Some of [`SWEEPS`], each at one or two sizes.
fn random_points(catalogue: &Catalogue, seed: u64) -> Vec<Observation> {
    let mut state = seed;
    let mut below = |end: u64| {
        state = state
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1);
        ((state >> 33) % end) as usize
    };
    let sizes = [["100"; 3], ["100", "50", "[50, 100]"]][below(2)];
    let mut sweeps = Vec::new();
    for sweep in SWEEPS {
        if below(4) == 0 {
            sweeps.push(format!("{sweep}\nn = {}", sizes[below(3)]));
        }
    }
    sweeps.push(format!("algorithm = 'monte-carlo-sweep'\nn = {}", sizes[0]));
    points(catalogue, &sweeps)
}

/// Reads a part of a label as a reader would.
fn is_true(catalogue: &Catalogue, part: &str, point: &Observation) -> bool {
    let values = |symbol: &str| -> Vec<String> {
        let symbol = if symbol == "N′/n′" {
            "slots_per_device"
        } else {
            symbol
        };
        let keys = catalogue.keys().iter().filter(|key| key.symbol == symbol);
        let names = keys.map(|key| key.name).chain([symbol]);
        names.filter_map(|name| point.setting(name)).collect()
    };
    if let Some((name, conditions)) = part.split_once(" (") {
        name == point.algorithm() && conditions.starts_with(point.text("model"))
    } else if let Some((symbol, value)) = part.split_once(" = ") {
        values(symbol)
            .iter()
            .any(|own| match value.strip_suffix('…') {
                Some(start) => own.starts_with(start),
                None => own == value,
            })
    } else if let Some(election) = part.strip_prefix("phase II by ") {
        election == point.text("phase_two")
    } else if let Some(symbol) = part.strip_suffix(" not set") {
        values(symbol).is_empty()
    } else {
        let words = ["algorithm", "model", "constants", "engine", "ids"].map(|key| point.text(key));
        let part = part
            .trim_end_matches(" engine")
            .trim_end_matches(" IDs")
            .trim_end_matches(" constants");
        part.is_empty()
            || part.starts_with("one of ")
            || part.split(" or ").any(|name| words.contains(&name))
    }
}

fn assert_true(catalogue: &Catalogue, label: &str, point: &Observation) {
    let label = label.replace(['{', '}'], "");
    for part in label.split(", ") {
        assert!(is_true(catalogue, part, point), "{label}: {}", point.name());
    }
}

#[test]
fn every_label_is_true_of_its_points_and_tells_its_series_apart() {
    let catalogue = catalogue();
    let by = ["model".to_owned(), "id_space".to_owned()];
    for seed in 0..16 {
        let points = random_points(&catalogue, seed);
        let points: Vec<&Observation> = points.iter().collect();
        for (along, by) in [
            ("n", None),
            ("algorithm", None),
            ("constants", None),
            ("listens", None),
            ("n", Some(&by[..1])),
            ("n", Some(&by[1..])),
        ] {
            let builder = SeriesBuilder {
                catalogue: &catalogue,
                along: &[along.into()],
                by,
            };
            let mut labels = HashSet::new();
            for series in builder.build(&points) {
                for point in series.points() {
                    assert_true(&catalogue, &series.label, point);
                }
                assert!(labels.insert(series.label.clone()), "{}", series.label);
            }
        }
    }
}

fn energy_panels(figure: &Figure) -> impl Iterator<Item = &Panel> {
    figure.panels.iter().step_by(figure.columns.unwrap())
}

#[test]
fn every_point_is_drawn_under_a_true_title_and_label() {
    let catalogue = catalogue();
    for seed in 0..16 {
        let points = random_points(&catalogue, seed);
        let mut drawn = HashSet::new();
        for named in default_figures(&catalogue, &points) {
            let mut looks = HashSet::new();
            for panel in energy_panels(&named.figure) {
                for plot in &panel.series {
                    let look = format!("{} {} {:?}", panel.title, plot.label, plot.colouring);
                    assert!(looks.insert(look), "seed {seed}: {}", plot.label);
                    for dot in &plot.points {
                        let point = &points[dot.y as usize];
                        assert_true(&catalogue, &panel.title, point);
                        assert_true(&catalogue, &plot.label, point);
                        drawn.insert(point.name());
                    }
                }
            }
        }
        assert_eq!(drawn.len(), points.len(), "seed {seed}");
    }
}

#[test]
fn a_sweep_of_three_keys_is_whole_against_each() {
    let catalogue = catalogue();
    let sweep = "algorithm = 'las-vegas-no-cd'\nn = { from = 10, to = 19, points = 10 }\n\
                 growth = { from = 2, to = 10, points = 9 }\nconfidence = [2, 3, 4, 5, 6]";
    let points = points(&catalogue, &[sweep]);
    let figures = default_figures(&catalogue, &points);
    for (axis, shaded) in [("n", "growth"), ("growth", "n"), ("confidence", "n")] {
        let mut drawn = HashSet::new();
        for named in &figures {
            if !named.name.contains(&format!("by-{axis}")) {
                continue;
            }
            for plot in energy_panels(&named.figure).flat_map(|panel| &panel.series) {
                let Colouring::Shade(shade) = plot.colouring else {
                    panic!("{} has no colour scale", named.name);
                };
                for dot in &plot.points {
                    let own = points[dot.y as usize].finite_value(&Formula::column(shaded));
                    assert!((own.unwrap() - shade).abs() < 1e-9);
                    assert!(drawn.insert(dot.y as usize));
                }
            }
        }
        assert_eq!(drawn.len(), points.len(), "{axis}");
    }
}

#[test]
fn algorithms_are_compared_with_their_conditions_and_their_own_settings() {
    let catalogue = catalogue();
    let sweeps = [
        "algorithm = ['aloha', 'decay', 'halving']",
        "algorithm = 'dense'\nid_space = 4096",
        "algorithm = 'las-vegas-no-cd'\nconstants = 'lean'\nconfidence = 3",
    ];
    let points = points(
        &catalogue,
        &sweeps.map(|sweep| format!("{sweep}\nn = [10, 100, 1000]")),
    );
    let figure = &default_figures(&catalogue, &points)[0].figure;
    let panel = &figure.panels[0];
    assert_eq!(
        Vec::from_iter(panel.series.iter().map(|plot| &plot.label)),
        [
            "aloha (Sender-CD; told n)",
            "decay (Sender-CD; told a bound on n)",
            "halving (Strong-CD)",
            "dense (No-CD; unique IDs; told N)",
            "las-vegas-no-cd (No-CD)",
        ]
    );
    assert_eq!((&panel.x.scale, panel.x.ticks.len()), (&Scale::Log, 3));
    assert!((panel.series[0].points[2].x - 1000.0).abs() < 1e-9);
    let settings =
        "Settings: lean constants and c = 3 for las-vegas-no-cd; N = 2^{12} for dense. Trials";
    assert!(figure.note.starts_with(settings), "{}", figure.note);
}

#[test]
fn a_caption_of_computed_values_has_no_trials_defaults_or_line_breaks() {
    let catalogue = catalogue();
    let points = points(&catalogue, &["algorithm = 'las-vegas-no-cd'\nn = 100"]);
    let note = |column| {
        let (formula, remarks) = (Formula::column(column), ["Two\n  lines.\n".into()]);
        captioned_formulas(&catalogue, Vec::new(), &[&points[0]], &[&formula], &remarks).note
    };
    assert_eq!(
        note("rounds"),
        "Settings: las-vegas-no-cd; paper constants, n = 100. Two lines."
    );
    assert!(note("energy_max").contains("Trials at each point: 100."));
}

fn plots(heights: &[&[f64]]) -> Vec<Plot> {
    let mut plots = Vec::new();
    for heights in heights {
        let dots = heights.iter().map(|&y| exact_dot(0.0, y));
        plots.push(Plot::new("", Style::Measured, dots.collect()));
    }
    plots
}

#[test]
fn an_axis_is_cut_only_where_huge_values_would_flatten_the_rest() {
    let (low, high) = (&[3.0, 5.0, 9.0][..], &[100.0, 400.0, 900.0][..]);
    let doubling = &[16.0, 256.0, 65536.0, 4e9, 2e19, 3e38][..];
    for (heights, shown) in [
        (&[low, high, &[1.8e34, 2e33, 500.0]][..], 7),
        (&[low, high, &[1e12, 1e21, 1e30]], 6),
        (&[&[40.0, 50.0, 1e34]], 2),
        (&[low, high], 6),
        (&[low, high, &[1e4, 1e7, 1e10]], 9),
        (&[doubling], 6),
        (&[low, doubling], 9),
    ] {
        let plots = plots(heights);
        let max = ceiling::axis(String::new(), &plots, false)
            .max
            .unwrap_or(f64::MAX);
        assert_eq!(dots(&plots).filter(|dot| dot.y < max).count(), shown);
    }
    let plots = plots(&[low, &[4.0, 1.83e34]]);
    let axis = ceiling::axis(String::new(), &plots, false);
    assert_eq!(ceiling::excess(&plots[0], &axis), None);
    assert_eq!(ceiling::excess(&plots[1], &axis).unwrap(), "1.8×10^34");
}
