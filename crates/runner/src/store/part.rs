//! A part: consecutive trials of one point, as a Parquet file.

use std::io::Cursor;

use elect_algorithms::catalogue::WorstSet;
use elect_channel::{Outcome, Trial};
use polars::prelude::*;
use polars_parquet::read::FileMetadata;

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
            Values::Rising(Series::from_vec(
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
        let constant = self
            .identity
            .0
            .iter()
            .map(|(name, cell)| (name.as_str(), Values::Same(cell.clone())));
        encode_columns(
            &constant
                .chain(TRIAL_COLUMNS.into_iter().zip(measured))
                .collect::<Vec<_>>(),
            rows.len(),
        )
    }
}

/// The rows of a part whose first trial is `start`, and its layout.
pub(crate) fn decode_part(bytes: Vec<u8>, start: u64) -> PolarsResult<(Vec<Row>, String)> {
    guarded(|| {
        let mut reader = ParquetReader::new(Cursor::new(bytes));
        let layout = reader
            .schema()?
            .iter_names()
            .map(PlSmallStr::as_str)
            .collect::<Vec<_>>()
            .join(",");
        let footer = reader.get_metadata()?.clone();
        let wanted = TRIAL_COLUMNS
            .into_iter()
            .filter(|name| !is_all_null(&footer, name))
            .map(String::from);
        let frame = reader
            .read_parallel(ParallelStrategy::None)
            .with_columns(Some(wanted.collect()))
            .finish()?;
        macro_rules! values {
            ($name:literal, $type:ident) => {{
                let column = frame.column($name).ok().map(Column::$type).transpose()?;
                let mut values = column.map(|column| column.iter());
                move || values.as_mut()?.next()?
            }};
        }
        let (mut trials, mut outcomes) = (values!("trial", i64), values!("outcome", str));
        let (mut leaders, mut rounds) = (values!("leaders", i64), values!("rounds", f64));
        let (mut iterations, mut ids_assigned) =
            (values!("iterations", i64), values!("ids_assigned", i64));
        let (mut energy_max, mut energy_mean) =
            (values!("energy_max", i64), values!("energy_mean", f64));
        let mut energy_leader = values!("energy_leader", i64);
        let (mut ids_exhaustive, mut worst_rounds) = (
            values!("ids_exhaustive", bool),
            values!("worst_rounds", f64),
        );
        let row = |trial: i64| {
            trials().filter(|&stored| stored == trial)?;
            let outcome = outcomes()?;
            Some(Row {
                outcome: [Outcome::Elected, Outcome::Failed, Outcome::Censored]
                    .into_iter()
                    .find(|known| known.name() == outcome)?,
                leaders: leaders()?,
                rounds: rounds()?,
                iterations: iterations(),
                energy_max: energy_max()?,
                energy_mean: energy_mean()?,
                energy_leader: energy_leader(),
                ids_assigned: ids_assigned(),
                ids_exhaustive: ids_exhaustive(),
                worst_rounds: worst_rounds(),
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

/// Such a column costs polars as much to read as a full one, so it is skipped.
fn is_all_null(footer: &FileMetadata, name: &str) -> bool {
    footer.row_groups.iter().all(|group| {
        let chunk = group
            .columns_under_root_iter(name)
            .and_then(|mut chunks| chunks.next());
        let statistics = chunk.and_then(|chunk| chunk.statistics(&footer.footer_buf)?.ok());
        statistics.and_then(|statistics| statistics.null_count()) == Some(group.num_rows() as i64)
    })
}
