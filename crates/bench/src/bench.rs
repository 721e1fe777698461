//! Runs sweeps, and has `elect fit` judge them.

use std::path::PathBuf;

use elect_config::{Catalogue, History};
use elect_verdicts::{Observation, Verdict};
use rayon::prelude::*;

use crate::subjects::{Axis, SENDER_CD_TIME};
use crate::sweep::Sweep;
use crate::{cache, trials};

/// One law, judged on one metric of one sweep.
#[derive(Clone)]
pub struct Case {
    pub sweep: Sweep,
    pub metric: &'static str,
    pub law: &'static str,
    pub verdict: Verdict,
    /// What `fit` gives as the reason.
    pub reason: String,
}

impl Case {
    pub fn law_is_true(&self) -> bool {
        let subject = self.sweep.subject;
        let is_time = self.metric == "rounds";
        self.law
            == if is_time {
                subject.time
            } else {
                subject.energy
            }
    }

    /// Sender-CD's time swings between log n and its law, which is only a bound.
    /// No line follows it, so this must not be contradicted but need not be
    /// confirmed.
    pub fn law_is_a_bound(&self) -> bool {
        self.law == SENDER_CD_TIME
    }

    pub fn is_decided(&self) -> bool {
        self.verdict != Verdict::Inconclusive
    }

    pub fn is_wrong(&self) -> bool {
        self.is_decided() && self.law_is_true() != (self.verdict == Verdict::Consistent)
    }

    /// The sweep with the advised settings pasted in, if the reason has any.
    /// Each stands between backticks.
    pub fn advised(&self) -> Option<Sweep> {
        let mut sweep = self.sweep.clone();
        for quoted in self.reason.split('`').skip(1).step_by(2) {
            if let Some((key, value)) = quoted.split_once(" = ") {
                sweep.set(key, value);
            }
        }
        (sweep.settings != self.sweep.settings).then_some(sweep)
    }

    /// Enough to repeat it with `elect run` and `elect fit`.
    pub fn describe(&self) -> String {
        let (config, verdict) = (self.sweep.config(), self.verdict.name());
        let (metric, law, reason) = (self.metric, self.law, &self.reason);
        format!("{config}# {metric} against {law}: {verdict}: {reason}\n")
    }
}

pub struct Bench {
    pub catalogue: Catalogue,
    /// Where summaries are kept, if anywhere.
    cache: Option<PathBuf>,
}

impl Bench {
    pub fn new(cache: Option<PathBuf>) -> Self {
        let catalogue = Catalogue::new(&[], &elect_tables::reserved_columns(), History::RELEASED);
        Self {
            catalogue: catalogue.expect("the built-in algorithms do not clash"),
            cache,
        }
    }

    /// Every law on both metrics of each of `sweeps`, with the trials that fit
    /// into so many `seconds` a sweep.
    pub fn cases(&self, sweeps: &[Sweep], seconds: f64) -> Vec<Case> {
        let cases = sweeps.par_iter().with_max_len(1);
        cases
            .flat_map(|sweep| self.cases_of(&self.within(sweep, seconds)))
            .collect()
    }

    fn within(&self, sweep: &Sweep, seconds: f64) -> Sweep {
        let config = trials::parse(&sweep.config(), &self.catalogue);
        let mut sweep = sweep.clone();
        sweep.set("trials", trials::affordable(&config, seconds));
        sweep
    }

    fn cases_of(&self, sweep: &Sweep) -> Vec<Case> {
        let points = self.run(sweep);
        let mut cases = Vec::new();
        let subject = sweep.subject;
        for (metric, true_law) in [("energy_max", subject.energy), ("rounds", subject.time)] {
            cases.push(self.judge(sweep, &points, metric, true_law));
            for law in subject.laws.iter().filter(|&&law| law != true_law) {
                cases.push(self.judge(sweep, &points, metric, law));
            }
        }
        cases
    }

    /// The same question on the sweep that `case` advises, if it advises one.
    pub fn follow(&self, case: &Case, seconds: f64) -> Option<Case> {
        let sweep = self.within(&case.advised()?, seconds);
        Some(self.judge(&sweep, &self.run(&sweep), case.metric, case.law))
    }

    pub fn run(&self, sweep: &Sweep) -> Vec<Observation> {
        let text = sweep.config();
        let run = || trials::summarise(&trials::parse(&text, &self.catalogue), &self.catalogue);
        let records = match &self.cache {
            Some(folder) => cache::summary(folder, &text, run),
            None => run(),
        };
        let points = records.into_iter();
        points.map(|record| Observation::new("", record)).collect()
    }

    pub fn judge(
        &self,
        sweep: &Sweep,
        points: &[Observation],
        metric: &'static str,
        law: &'static str,
    ) -> Case {
        let along = match sweep.subject.axis {
            Axis::Devices { .. } => "n",
            Axis::IdSpace { .. } => "id_space",
        };
        let fit = elect_report::fit(&self.catalogue, points, metric, law, &[along.into()]);
        let record = fit
            .expect("the bench's formulas are sound")
            .records
            .remove(0);
        let mut verdicts = Verdict::ALL.into_iter();
        let verdict = verdicts.find(|verdict| verdict.name() == record.verdict);
        Case {
            sweep: sweep.clone(),
            metric,
            law,
            verdict: verdict.expect("it names a verdict"),
            reason: record.why,
        }
    }
}
