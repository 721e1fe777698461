//! A part: consecutive trials of one point, as a Parquet file.

use std::io::Cursor;

use elect_algorithms::catalogue::WorstSet;
use elect_channel::{Outcome, Trial};
use polars::prelude::*;

use super::columns::{Values, encode_columns};
use super::record::guarded;
use super::{Cell, Record};

pub(super) const TRIAL_COLUMNS: [&str; 11] = [
    "trial",
    "outcome",
    "leaders",
    "rounds",
    "iterations",
    "energy_max",
    "energy_mean",
    "energy_leader",
    "ids_assigned",
    "ids_exhaustive",
    "worst_rounds",
];

/// A trial as it is stored.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Row {
    pub outcome: Outcome,
    pub leaders: i64,
    pub rounds: f64,
    pub iterations: Option<i64>,
    pub energy_max: i64,
    pub energy_mean: f64,
    pub energy_leader: Option<i64>,
    pub ids_assigned: Option<i64>,
    /// Under `ids = "worst"`, whether every set was tried.
    pub ids_exhaustive: Option<bool>,
    /// Under `ids = "worst"`, the longest time of any set tried.
    pub worst_rounds: Option<f64>,
}

impl Row {
    /// `None` if a count does not fit its column.
    pub fn new(trial: &Trial, worst: Option<&WorstSet>) -> Option<Self> {
        let optional = |count: Option<u64>| count.map(i64::try_from).transpose().ok();
        Some(Self {
            outcome: trial.outcome,
            leaders: trial.leaders.try_into().ok()?,
            rounds: trial.rounds.get() as f64,
            iterations: optional(trial.iterations)?,
            energy_max: trial.energy_max.try_into().ok()?,
            energy_mean: trial.energy_mean,
            energy_leader: optional(trial.energy_leader)?,
            ids_assigned: optional(trial.ids_assigned)?,
            ids_exhaustive: worst.map(|worst| worst.exhaustive),
            worst_rounds: worst.map(|worst| worst.most_rounds.get() as f64),
        })
    }
}

/// Turns one point's rows into parts.
pub(crate) struct PartEncoder {
    identity: Record,
}

impl PartEncoder {
    pub fn new(identity: Record) -> Self {
        Self { identity }
    }

    /// The names of a part's columns, in order.
    pub fn layout(&self) -> String {
        let names = self.identity.0.iter().map(|(name, _)| name.as_str());
        names.chain(TRIAL_COLUMNS).collect::<Vec<_>>().join(",")
    }

    /// `rows` must not be empty.
    pub fn encode(&self, start: u64, rows: &[Row]) -> PolarsResult<Vec<u8>> {
        macro_rules! column {
            ($cell:expr, $value:expr) => {{
                let (value, first) = ($value, &rows[0]);
                if rows.iter().all(|row| value(row) == value(first)) {
                    Values::Same($cell(value(first).into()))
                } else {
                    Values::Varied(Series::new(
                        "".into(),
                        rows.iter().map(value).collect::<Vec<_>>(),
                    ))
                }
            }};
        }
        let measured = [
            Values::Varied(Series::from_vec(
                "".into(),
                (start as i64..).take(rows.len()).collect::<Vec<_>>(),
            )),
            column!(Cell::text::<&str>, |row: &Row| row.outcome.name()),
            column!(Cell::Int, |row: &Row| row.leaders),
            column!(Cell::Real, |row: &Row| row.rounds),
            column!(Cell::Int, |row: &Row| row.iterations),
            column!(Cell::Int, |row: &Row| row.energy_max),
            column!(Cell::Real, |row: &Row| row.energy_mean),
            column!(Cell::Int, |row: &Row| row.energy_leader),
            column!(Cell::Int, |row: &Row| row.ids_assigned),
            column!(Cell::Flag, |row: &Row| row.ids_exhaustive),
            column!(Cell::Real, |row: &Row| row.worst_rounds),
        ];
        let constant =
            self.identity.0.iter().map(|(name, cell)| (name.as_str(), Values::Same(cell.clone())));
        encode_columns(
            &constant.chain(TRIAL_COLUMNS.into_iter().zip(measured)).collect::<Vec<_>>(),
            rows.len(),
        )
    }
}

/// The rows of a part whose first trial is `start`, and its layout.
pub(crate) fn decode_part(bytes: Vec<u8>, start: u64) -> PolarsResult<(Vec<Row>, String)> {
    guarded(|| {
        let mut reader = ParquetReader::new(Cursor::new(bytes));
        let layout =
            reader.schema()?.iter_names().map(PlSmallStr::as_str).collect::<Vec<_>>().join(",");
        let wanted = Some(TRIAL_COLUMNS.map(String::from).to_vec());
        let frame = reader.read_parallel(ParallelStrategy::None).with_columns(wanted).finish()?;
        let ints = |name| frame.column(name)?.i64().map(|column| column.iter());
        let reals = |name| frame.column(name)?.f64().map(|column| column.iter());
        let (mut trials, mut leaders) = (ints("trial")?, ints("leaders")?);
        let (mut rounds, mut iterations) = (reals("rounds")?, ints("iterations")?);
        let (mut energy_max, mut energy_mean) = (ints("energy_max")?, reals("energy_mean")?);
        let (mut energy_leader, mut ids_assigned) = (ints("energy_leader")?, ints("ids_assigned")?);
        let mut outcomes = frame.column("outcome")?.str()?.iter();
        let mut ids_exhaustive = frame.column("ids_exhaustive")?.bool()?.iter();
        let mut worst_rounds = reals("worst_rounds")?;
        let row = |trial: i64| {
            trials.next()?.filter(|&stored| stored == trial)?;
            let outcome = outcomes.next()??;
            Some(Row {
                outcome: [Outcome::Elected, Outcome::Failed, Outcome::Censored]
                    .into_iter()
                    .find(|known| known.name() == outcome)?,
                leaders: leaders.next()??,
                rounds: rounds.next()??,
                iterations: iterations.next()?,
                energy_max: energy_max.next()??,
                energy_mean: energy_mean.next()??,
                energy_leader: energy_leader.next()?,
                ids_assigned: ids_assigned.next()?,
                ids_exhaustive: ids_exhaustive.next()?,
                worst_rounds: worst_rounds.next()?,
            })
        };
        let rows: Option<Vec<Row>> = (start as i64..).take(frame.height()).map(row).collect();
        Ok((
            rows.ok_or_else(
                || polars_err!(ComputeError: "its rows are not the trials it is named for"),
            )?,
            layout,
        ))
    })
}
