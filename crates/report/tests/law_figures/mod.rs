//! The figures of a law, on means that are made up.

use elect_figures::{Figure, Panel, Series, Style};
use elect_maths::log2;
use elect_report::{Suite, fit};
use elect_tables::{Cell, Record, summary};
use elect_verdicts::{Distributions, Observation};

use super::{catalogue, load};

const HEADLINE: &str = "
title = 'Stairs'
configs = ['c.toml']

[[check]]
name = 'the law'
metric = 'rounds'
law = 'log log n'
headline_figure = true
";

/// The config's points, with a computed mean time for each value of log log n.
fn points(suite: &Suite<'_>, mean: fn(f64) -> f64) -> Vec<Observation> {
    let catalogue = catalogue();
    let mut points = Vec::new();
    for point in &suite.configs()[0].config.points {
        let mut record = Record::default();
        for (column, blank) in summary::blank_record(point, &catalogue).iter() {
            let cell = match column {
                "trials" | "elected" => Cell::Int(Some(1000)),
                "rounds_expected" => Cell::Real(Some(mean(log2(point.request.n.log2())))),
                _ => blank.clone(),
            };
            record.push(column, cell);
        }
        points.push(Observation::new("c", record));
    }
    points
}

/// A line with teeth.
fn stairs(g: f64) -> f64 {
    30.0 * g - 40.0 + 8.0 * (g % 3.0)
}

/// The text and the figure of `elect fit`.
fn fitted(law: &str, mean: fn(f64) -> f64) -> (String, Figure) {
    let catalogue = catalogue();
    let points = points(&load(HEADLINE, &catalogue).unwrap(), mean);
    let fitted = fit(&catalogue, &points, "rounds", law, &[]).unwrap();
    (fitted.text, fitted.figure.unwrap())
}

fn plot<'a>(panel: &'a Panel, start: &str) -> &'a Series {
    let mut plots = panel.series.iter();
    plots
        .find(|plot| plot.label.starts_with(start))
        .expect(start)
}

fn labels(panel: &Panel) -> Vec<&str> {
    panel
        .series
        .iter()
        .map(|plot| plot.label.as_str())
        .collect()
}

#[test]
fn the_line_and_the_band_are_those_of_the_text() {
    let (text, figure) = fitted("log log n", stairs);
    let panel = &figure.panels[0];
    assert!(figure.note.starts_with("Verdict: consistent. "));
    assert_eq!(panel.x.label, "log log n");
    let (line, band) = (plot(panel, "fit: "), plot(panel, "band: "));
    let slope = panel.title.split_once("slope ").unwrap().1;
    for words in [
        &line.label["fit: ".len()..],
        &band.label["band: ".len()..],
        slope,
    ] {
        assert!(
            text.contains(&words.replace('−', "-")),
            "{words} is not in {text}"
        );
    }
    for (mean, edges) in plot(panel, "data").points.iter().zip(&band.points) {
        let (low, high) = edges.interval.unwrap();
        assert_eq!((mean.x, mean.y), (edges.x, stairs(mean.x)));
        assert!(low <= mean.y && mean.y <= high && high - low < 20.0);
    }
    for dot in &line.points {
        assert!((dot.y - (30.0 * dot.x - 32.0)).abs() < 2.0, "{dot:?}");
    }
}

#[test]
fn the_law_is_drawn_between_its_neighbours() {
    let (_, figure) = fitted("log log n", stairs);
    let labels = labels(&figure.panels[0]);
    assert_eq!(
        labels[labels.len() - 2..],
        ["rival: log log log n", "rival: log n"]
    );
}

#[test]
fn the_top_axis_has_the_sizes_at_which_the_law_has_its_values() {
    let (_, figure) = fitted("log log log n", |g| 20.0 * log2(g));
    let ticks = &figure.panels[0].top.as_ref().unwrap().ticks;
    let ticks: Vec<(f64, &str)> = ticks
        .iter()
        .map(|tick| (tick.value, &*tick.label))
        .collect();
    let towers = ["2^{2^{4}}", "2^{2^{8}}", "2^{2^{16}}", "2^{2^{32}}"];
    assert_eq!(
        ticks,
        Vec::from_iter([2.0, 3.0, 4.0, 5.0].into_iter().zip(towers))
    );
}

#[test]
fn a_law_that_is_not_confirmed_has_no_slope_and_no_band() {
    for law in ["log log log n", "1"] {
        let (_, figure) = fitted(law, stairs);
        assert!(figure.note.starts_with("Verdict: contradicted. "));
        for panel in &figure.panels {
            plot(panel, "not confirmed: ");
            assert!(!panel.title.contains('±') && !labels(panel).concat().contains('±'));
            assert!(panel.series.iter().all(|plot| plot.style != Style::Band));
        }
        plot(&figure.panels[0], "rival: log log n");
    }
}

#[test]
fn an_infinite_mean_leaves_the_others_in_place_and_no_line() {
    let (_, figure) = fitted("log log n", |g| if g == 5.0 { f64::INFINITY } else { g });
    assert_eq!(labels(&figure.panels[0]), ["data"]);
    let dots = &figure.panels[0].series[0].points;
    assert!(dots.len() == 37 && dots.iter().all(|dot| dot.x == dot.y));
    assert!(figure.note.contains("infinite, and not drawn, at 1 point"));
}

#[test]
fn the_line_over_a_headline_figure_follows_the_verdict() {
    let catalogue = catalogue();
    let suite = load(HEADLINE, &catalogue).unwrap();
    for (mean, claim, verdict) in [
        (stairs as fn(f64) -> f64, "holds", "consistent"),
        (log2, "**fails**", "contradicted"),
    ] {
        let points = points(&suite, mean);
        let conclusion =
            suite.conclude(&suite.experiments()[0], &points, &Distributions::default());
        assert_eq!(conclusion.figures()[1].name, "headline-the-law");
        let report = suite.report(&[conclusion], 1);
        let lines = format!(
            "rounds = a + b · log log n: **{verdict}** ([claim 1](claims/claim/README.md))\n\n\
             ![the law](claims/claim/headline-the-law.png)"
        );
        assert!(report.contains(&format!(" | {claim} | ")));
        assert!(report.contains(&lines), "{report}");
        assert_eq!(report.matches("headline-the-law").count(), 1);
    }
}

#[test]
fn a_headline_figure_that_cannot_be_drawn_is_refused() {
    let catalogue = catalogue();
    for (wrong, words) in [
        ("'yes'", "write true, or a table"),
        ("true\nexpect = 'contradicted'", "a control has no figure"),
        (
            "{ where = { n = 256 } }\nwhere = { n = { from = 512 } }",
            "no point of this check",
        ),
    ] {
        let error = load(&HEADLINE.replace("true", wrong), &catalogue).err();
        let message = error.expect(wrong).to_string();
        assert!(message.contains(words), "{message}");
    }
}
