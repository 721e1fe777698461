//! Ranges, formulas and tables against the lists that they stand for.

use elect_algorithms::catalogue::Kind;
use elect_channel::Streams;
use elect_messages::Result;
use elect_numbers::Decimal;
use rand::RngExt;

use super::values::entries;
use crate::Document;

const COUNT: Kind = Kind::Count {
    min: 0,
    max: 1 << 62,
};
const REAL: Kind = Kind::Real {
    above: -1e300,
    below: 1e300,
};

/// The values as a point's name has them.
fn read(kind: Kind, text: &str, n: &str) -> Result<Vec<String>> {
    let document = Document {
        path: "c.toml".into(),
        text: format!("key = {text}"),
    };
    document.with_root(|top| {
        let mut names = Vec::new();
        for entry in entries(&top.nodes[0], kind)? {
            names.push(entry.at(n.parse().ok().as_ref())?.value.to_string());
        }
        Ok(names)
    })
}

#[track_caller]
fn assert_gives(kind: Kind, text: &str, n: &str, typed: &str) {
    let list = format!("['{}']", typed.replace(' ', "', '"));
    let [values, typed] = [text, &list].map(|text| read(kind, text, n).unwrap());
    assert_eq!(values, typed, "{text} at n = {n}");
}

/// Rising and falling, by `points` and by `step`.
#[track_caller]
fn assert_lands(kind: Kind, spacing: &str, step: &str, mut typed: Vec<String>) {
    for _ in 0..2 {
        let (from, to, points) = (&typed[0], &typed[typed.len() - 1], typed.len());
        for placing in [format!("points = {points}"), format!("step = '{step}'")] {
            let range =
                format!("{{ from = '{from}', to = '{to}', spacing = '{spacing}', {placing} }}");
            assert_gives(kind, &range, "", &typed.join(" "));
        }
        typed.reverse();
    }
}

#[test]
fn ranges_land_on_round_numbers() {
    let mut coins = Streams::new(1, "ranges").trial(0);
    for _ in 0..60 {
        let [digits, first, stride, last] = [999, 30, 9, 12].map(|top| coins.random_range(1..=top));
        let each = |value: &dyn Fn(i64) -> String| (0..=last).map(value).collect();
        for (kind, tens) in [(Kind::Size, first), (COUNT, 0), (REAL, -first)] {
            let typed = each(&|i| format!("{}e{tens}", digits + i * stride));
            assert_lands(kind, "linear", &format!("{stride}e{tens}"), typed);
        }
        for (kind, start) in [(Kind::Size, first), (REAL, -3 * first)] {
            let typed = each(&|i| format!("{digits}e{}", start + i * stride));
            assert_lands(kind, "log", &format!("1e{stride}"), typed);
            let typed = each(&|i| format!("2^{}", start + i * stride));
            assert_lands(kind, "log", &format!("2^{stride}"), typed);
        }
        let typed = each(&|i| format!("{}", 3_i64.pow(i as u32) * digits * 1_000_000));
        assert_lands(COUNT, "log", "3", typed);
        for base in [2, 10] {
            let typed = each(&|i| format!("{base}^{}", first * 3_i64.pow(i as u32)));
            assert_lands(Kind::Size, "loglog", "3", typed);
            let typed = each(&|i| format!("{base}^{}", first + i * stride * 100));
            assert_lands(Kind::Size, "log", &format!("{base}^{stride}00"), typed);
        }
    }
}

#[test]
fn a_range_between_two_decimals_has_only_decimals() {
    let mut coins = Streams::new(2, "ranges").trial(0);
    for _ in 0..100 {
        let [from, to] = [(); 2].map(|()| coins.random_range(1..=19));
        let range = format!("{{ from = 1e-{from}, to = 7e-{to}, points = 10, spacing = 'log' }}");
        for name in read(REAL, &range, "").unwrap() {
            let value = elect_numbers::parse_real(&name).unwrap();
            assert!(Decimal::new(value).is_some(), "{name} in {range}");
        }
    }
}

#[test]
fn a_step_never_passes_the_end() {
    for (range, typed) in [
        ("from = 10, to = 39, step = 10", "10 20 30"),
        ("from = 35, to = 6, step = -10", "35 25 15"),
        ("from = 4, to = 4, step = 1", "4"),
        ("from = '2^60', to = '2^61-1', step = '2^59'", "2^60 3*2^59"),
        ("from = 64, to = 9, step = 0.5, spacing = 'log'", "64 32 16"),
        (
            "from = 4, to = '2^3.5', step = '2^0.5', spacing = 'log'",
            "4 6 8 11",
        ),
        (
            "from = 4, to = '2^(2^40-1)', step = '2^13', spacing = 'loglog'",
            "4 2^2^14 2^2^27",
        ),
        (
            "from = 1e15, to = 1e16, step = 9e15, times = [0.5, 3]",
            "5e14 3e15 5e15 3e16",
        ),
    ] {
        assert_gives(Kind::Size, &format!("{{ {range} }}"), "", typed);
    }
    let halves = "{ from = 1e20, to = 2e22, step = '10^0.5', spacing = 'log' }";
    let values = read(Kind::Size, halves, "").unwrap();
    assert_eq!([&values[2], &values[4]], ["10^21", "10^22"]);
}

#[test]
fn a_formula_gives_what_typing_its_value_does() {
    for (formula, n, typed) in [
        (
            "['2 n', '2*n', '2n', 7, 'n+1', 'n']",
            "100",
            "200 200 200 7 101 100",
        ),
        (
            "['n/3', 'n/8', '0.07 n', '(n/2) log n']",
            "100",
            "33 13 7 332",
        ),
        (
            "['n log n', 'log n', 'log(n)^2', 'log n^2']",
            "100",
            "664 7 44 13",
        ),
        ("['2^n', 'n²', 'n^1.5']", "100", "2^100 1e4 1000"),
        ("['n^2', '(n-1)/2']", "2^60+1", "2^120+2^61+1 2^59"),
        ("['sqrt n', 'n^100']", "1e40", "1e20 1e4000"),
        (
            "['n^2', '2n', 'n log n', 'log log n']",
            "2^2^20",
            "2^2^21 2^(2^20+1) 2^(2^20+20) 20",
        ),
    ] {
        assert_gives(Kind::Size, formula, n, typed);
    }
    assert_gives(REAL, "['1/n', 'n^-2', '3/n']", "1e30", "1e-30 1e-60 3e-30");
    assert_gives(
        REAL,
        "['1-1/n', '1/log n', '2^-n']",
        "16",
        "0.9375 0.25 2^-16",
    );
}

#[test]
fn tables_of_constants_multiply_out() {
    let swept = "['paper', { slots_per_device = [1, 2], listens = 3, phase_two = ['dense', 'tournament'], \
                 sampling = { from = 0.7, to = 1, step = 0.3 } }]";
    let names = read(Kind::Constants, swept, "").unwrap();
    assert_eq!(names.len(), 9);
    assert_eq!(names[2], "slots2-listens3-sampling0.7-dense");
    assert_eq!(names[7], "slots1-listens3-sampling1-tournament");
}

#[test]
fn mistakes_are_named() {
    for (text, mend) in [
        ("{ from = 2, to = 9, step = 0 }", "above 0"),
        ("{ from = 2, to = 9, step = 0.5 }", "whole number"),
        ("{ from = 2, to = 9, step = -1 }", "leads away"),
        ("{ from = 2, to = 1e99, step = 1 }", "larger step"),
        ("{ from = 2, to = 9, step = 1, spacing = 'log' }", "factor"),
        ("{ from = 2, to = 9, step = 1, points = 3 }", "remove one"),
        ("{ from = 'n', to = 9, step = 1 }", "cannot depend on n"),
        ("'1/2n'", "no formula"),
        ("'2^2n'", "no formula"),
        ("'log 2n'", "no formula"),
        ("'N'", "small n"),
        ("'1/n'", "is 0 at n = 2^2^20"),
        ("'2^n'", "too large at n = 2^2^20"),
        ("'n+1'", "drop the small term"),
    ] {
        let error = read(Kind::Size, text, "2^2^20").unwrap_err().to_string();
        assert!(error.contains(mend), "{text}: {error}");
    }
}
