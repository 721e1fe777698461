//! Figures from the text of an experiment, on points at which 1,000 trials all
//! elected.

use std::fs;

use elect_config::{Catalogue, History, Overrides};
use elect_figures::{Bound, Colouring, Figure, Labels, Series, Style};
use elect_maths::statistics::{Z_95, wilson};
use elect_tables::{Cell, Record, summary};
use elect_verdicts::{Distributions, Observation};

use crate::Suite;

/// The figure with these keys, over one `sweep`; or why it is refused.
fn drawn(sweep: &str, keys: &str) -> Result<Figure, String> {
    let catalogue = Catalogue::new(&[], &[], History::RELEASED).unwrap();
    let folder = tempfile::tempdir().unwrap();
    let claim = [folder.path().join("claim.toml")];
    let head = "title = 't'\nconfigs = 'c.toml'\n[[check]]\nname = 'c'\nat_most = 1";
    fs::write(&claim[0], format!("{head}\n[[figure]]\nname = 'f'\n{keys}")).unwrap();
    fs::write(folder.path().join("c.toml"), format!("[[sweep]]\n{sweep}")).unwrap();
    let suite = Suite::load(&claim, &catalogue, Overrides::default());
    let suite = suite.map_err(|error| error.to_string())?;

    let mut points = Vec::new();
    for point in &suite.configs()[0].config.points {
        let mut record = Record::default();
        for (column, blank) in summary::blank_record(point, &catalogue).iter() {
            let cell = match column {
                "trials" | "elected" => Cell::Int(Some(1000)),
                "failure_rate" => Cell::Real(Some(0.0)),
                _ => blank.clone(),
            };
            record.push(column, cell);
        }
        points.push(Observation::new("c", record));
    }
    let conclusion = suite.conclude(&suite.experiments()[0], &points, &Distributions::default());
    Ok(conclusion.figures()[0].figure.clone())
}

/// The plots of the first panel that have this `style`.
fn plots(figure: &Figure, style: Style) -> Vec<&Series> {
    let all = figure.panels[0].series.iter();
    all.filter(|plot| plot.style == style).collect()
}

fn sender_cd(epsilons: &str) -> String {
    format!(
        "algorithm = 'las-vegas-sender-cd'\nn = [4, 16]\nconstants = 'lean'\nepsilon = {epsilons}"
    )
}

const PANEL: &str = "[[figure.panel]]\nx = 'n'\ny = 'elected'\n";

#[test]
fn a_curve_is_dark_only_if_all_series_share_it() {
    let curves = "curves = [{ y = 'log n' }, { y = 'epsilon n' }]";
    let figure = drawn(&sender_cd("[0.25, 0.5]"), &format!("{PANEL}{curves}")).unwrap();
    let mut found = Vec::new();
    for curve in plots(&figure, Style::Reference) {
        found.push((curve.colouring.clone(), curve.points[1].y));
    }
    let like = |label: &str| Colouring::Like(label.into());
    let expected = [
        (Colouring::Own, 4.0),
        (like("ε = 0.25"), 4.0),
        (like("ε = 0.5"), 8.0),
    ];
    assert_eq!(found, expected);
}

#[test]
fn curves_that_never_meet_are_joined_only_if_they_follow_x() {
    let sweep = "algorithm = 'halving'\nn = [4, 16]\n[[sweep]]\nalgorithm = 'aloha'\nn = [8, 32]";
    for (curve, lines) in [("2 n", 1), ("elected", 1), ("log2_n", 2)] {
        let figure = drawn(sweep, &format!("{PANEL}curves = [{{ y = '{curve}' }}]")).unwrap();
        assert_eq!(plots(&figure, Style::Reference).len(), lines, "{curve}");
    }
}

#[test]
fn a_ninth_value_puts_its_key_on_the_colour_scale() {
    let sweep = |alphas: &str, waking: &str| {
        format!("algorithm = 'lavault'\nn = [4, 16]\nalpha = [{alphas}]\nwaking = {waking}")
    };
    let eight = "1.1, 1.2, 1.3, 1.4, 1.5, 1.6, 1.7, 1.8";
    assert_eq!(
        drawn(&sweep(eight, "'once'"), PANEL).unwrap().colour_scale,
        None
    );

    let both = sweep(&format!("{eight}, 1.9"), "['once', 'independent']");
    let figure = drawn(&both, &PANEL.replace("'elected'", "'alpha'")).unwrap();
    assert!(figure.colour_scale.as_ref().unwrap().label.ends_with('α'));
    let all = plots(&figure, Style::Measured);
    assert_eq!(all.len(), 18);
    for plot in all {
        assert_eq!(plot.colouring, Colouring::Shade(plot.points[0].y));
        assert!(["waking = once", "waking = independent"].contains(&plot.label.as_str()));
    }
}

#[test]
fn hundreds_of_series_are_sampled_openly_or_refused() {
    let sweep = "algorithm = 'halving'\nn = { from = 10, to = 309, points = 300 }";
    let panel = "[[figure.panel]]\nx = 'rounds'\nshare = 'above'\n";
    let figure = drawn(sweep, panel).unwrap();
    assert_eq!(plots(&figure, Style::Steps).len(), 12);
    assert!(figure.note.contains("Only 12 of 300 series are drawn"));

    let refusal = drawn(sweep, &format!("{panel}labels = 'beside'")).unwrap_err();
    assert!(refusal.contains("would label 300 series"), "{refusal}");
}

#[test]
fn a_rate_of_zero_is_an_upper_bound_on_a_log_axis() {
    let top = wilson(0.0, 1000.0, Z_95).1;
    for (y, scale, height, bound) in [
        ("failure_rate", "log", top, Bound::AtMost),
        ("2 failure_rate", "log", 2.0 * top, Bound::AtMost),
        ("failure_rate", "linear", 0.0, Bound::Exact),
    ] {
        let keys = format!("[[figure.panel]]\nx = 'n'\ny = '{y}'\ny_scale = '{scale}'");
        let figure = drawn(&sender_cd("0.5"), &keys).unwrap();
        let dot = figure.panels[0].series[0].points[0];
        assert!((dot.y - height).abs() < 1e-12, "{y}: {}", dot.y);
        assert_eq!(dot.bound, bound);
        assert_eq!(figure.note.contains("upper bound"), scale == "log");
    }
}

#[test]
fn a_users_words_stay_as_written() {
    let keys = format!(
        "title = 'energy_max <b> & epsilon'\ncolumns = 1\n{PANEL}labels = 'beside'\n\
         y_range = ['2^-2', 8]\n\
         rename = {{ 'ε = 0.5' = 'rounds * 2' }}"
    );
    let figure = drawn(&sender_cd("[0.25, 0.5]"), &keys).unwrap();
    assert_eq!(figure.title, "energy_max <b> & epsilon");
    let y = &figure.panels[0].y;
    assert_eq!((y.min, y.max), (Some(0.25), Some(8.0)));
    assert_eq!(figure.columns, Some(1));
    assert_eq!(figure.panels[0].labels, Labels::Beside);
    assert_eq!(figure.panels[0].series[1].label, "rounds * 2");
}

#[test]
fn a_wrong_key_is_refused_with_its_fix() {
    for (figure, panel, fix) in [
        ("columns = 0", "", "give 1 to 4"),
        ("", "y_range = [2, 1]", "a higher one"),
        ("", "y_range = [0, 1]\ny_scale = 'log'", "start above 0"),
        ("", "labels = 'left'", "beside"),
        ("", "rename = { 'ε = 0.6' = 'a' }", "ε = 0.5"),
        ("", "rename = { 'ε = 0.5' = 'ε = 0.25' }", "of its own"),
    ] {
        let keys = format!("{figure}\n{PANEL}{panel}");
        let refusal = drawn(&sender_cd("[0.25, 0.5]"), &keys).unwrap_err();
        assert!(refusal.contains(fix), "{refusal}");
    }
}
