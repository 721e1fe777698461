//! A schedule as the table that `elect plan` shows: one row for each part of an
//! iteration.

use elect_channel::Round;
use elect_numbers::Size;

use super::{Iteration, Schedule, Specification};
use crate::contest::Contest;
use crate::declaration::Table;
use crate::paper::s3_1_instances::Batch;

/// The first three columns describe an iteration, and the rest one of its
/// parts.
const HEADER: [&str; 9] = [
    "iteration",
    "deadline",
    "starts at",
    "log ñ",
    "c",
    "group",
    "joining",
    "part",
    "rounds",
];
/// The iterations shown past i*. Most trials have ended by then.
const ITERATIONS_PAST_FITTING: usize = 2;

type PartCells = [String; 6];

/// The iterations that `n` devices are likely to reach.
pub(super) fn of_schedule<C: Contest>(schedule: &Schedule<C>, n: &Size) -> Table {
    let fitting = schedule.first_fitting(n);
    let mut rows = Vec::new();
    for iteration in schedule.through_first_fitting(n, ITERATIONS_PAST_FITTING) {
        let mark = if Some(iteration.number) == fitting {
            "*"
        } else {
            ""
        };
        let mut iteration_cells = [
            format!("{}{mark}", iteration.number),
            Size::from(iteration.specification.deadline).to_string(),
            iteration.start.to_string(),
        ];
        for part_cells in parts(iteration) {
            // Taking them leaves blanks for the iteration's later rows.
            let mut row = Vec::from(std::mem::take(&mut iteration_cells));
            row.extend(part_cells);
            rows.push(row);
        }
    }
    Table {
        header: HEADER.to_vec(),
        rows,
    }
}

fn parts<C: Contest>(iteration: &Iteration<C>) -> Vec<PartCells> {
    let specification = &iteration.specification;
    let mut parts = Vec::new();
    for (index, group) in iteration.instances.groups().iter().enumerate() {
        for batch in &group.batches {
            parts.push(batch_cells(batch, index + 1, specification));
        }
    }
    let closing = iteration.final_election.rounds() + 1;
    parts.push(named_cells("final election, announcement", closing));
    if let Some(few_devices) = specification.few_devices {
        parts.push(named_cells("few-devices", few_devices.rounds()));
    }
    parts
}

fn batch_cells(batch: &Batch, group: usize, specification: &Specification) -> PartCells {
    let first = Size::from(batch.exponent);
    let last = Size::from(batch.exponent + batch.count - 1);
    let exponents = if batch.count == 1 {
        first.to_string()
    } else {
        format!("{first} to {last}")
    };
    let pairs = specification
        .pairs
        .iter()
        .find(|pairs| pairs.last >= batch.exponent);
    let confidence = pairs.map_or(0, |pairs| pairs.confidence);
    [
        exponents,
        confidence.to_string(),
        group.to_string(),
        format!("{:.3e}", batch.joining()),
        batch.instance.to_string(),
        batch.rounds().to_string(),
    ]
}

/// A part that has no instances.
fn named_cells(name: &str, rounds: Round) -> PartCells {
    ["", "", "", "", name, &rounds.to_string()].map(String::from)
}
