//! Counts of verdicts, as tables.

use elect_messages::table;

use crate::bench::Case;
use crate::subjects::SUBJECTS;
use crate::sweep::Width;

const HEADER: [&str; 6] = [
    "",
    "true confirmed",
    "false contradicted",
    "decided",
    "true contradicted",
    "false confirmed",
];

const WIDTHS: [(Width, &str); 3] = [
    (Width::Wide, "wide"),
    (Width::Crowded, "wide, but crowded"),
    (Width::Narrow, "narrow"),
];

pub fn by_width(cases: &[Case]) -> String {
    let mut rows = Vec::new();
    for (width, name) in WIDTHS {
        let belongs = |case: &Case| case.sweep.width == width && !case.law_is_a_bound();
        rows.push(row(name, cases, belongs));
    }
    rows.push(row("Sender-CD's time bound", cases, Case::law_is_a_bound));
    table(&HEADER, &rows)
}

/// Of the wide sweeps only.
pub fn by_subject(cases: &[Case]) -> String {
    let mut rows = Vec::new();
    for subject in &SUBJECTS {
        for metric in ["energy_max", "rounds"] {
            let name = format!("{}, {metric}", subject.algorithm);
            rows.push(row(&name, cases, |case| {
                case.sweep.width == Width::Wide
                    && case.sweep.subject.algorithm == subject.algorithm
                    && case.metric == metric
            }));
        }
    }
    table(&HEADER, &rows)
}

/// With the cases that are still undecided.
pub fn after_advice(followed: &[Case]) -> String {
    let mut text = table(&HEADER, &[row("after advice", followed, |_| true)]);
    for case in followed.iter().filter(|case| !case.is_decided()) {
        text += &format!("\n\nUndecided:\n{}", case.describe().trim_end());
    }
    text
}

fn row(name: &str, cases: &[Case], belongs: impl Fn(&Case) -> bool) -> Vec<String> {
    let [mut of_true, mut of_false] = [Count::default(); 2];
    for case in cases.iter().filter(|case| belongs(case)) {
        let count = if case.law_is_true() {
            &mut of_true
        } else {
            &mut of_false
        };
        count.all += 1;
        count.right += u32::from(case.is_decided() && !case.is_wrong());
        count.wrong += u32::from(case.is_wrong());
    }
    let decided = of_true.right + of_true.wrong + of_false.right + of_false.wrong;
    vec![
        name.into(),
        share(of_true.right, of_true.all),
        share(of_false.right, of_false.all),
        share(decided, of_true.all + of_false.all),
        of_true.wrong.to_string(),
        of_false.wrong.to_string(),
    ]
}

#[derive(Clone, Copy, Default)]
struct Count {
    all: u32,
    right: u32,
    wrong: u32,
}

fn share(part: u32, all: u32) -> String {
    if all == 0 {
        return "none".into();
    }
    let percent = 100.0 * f64::from(part) / f64::from(all);
    format!("{part} of {all} ({percent:.0}%)")
}
