//! Whether a table serves every set of n IDs, and how that is known.

use std::fmt;

use elect_channel::{Id, Options, Outcome, Trial};

use super::enumeration::{Enumeration, Judged};
use super::sets::written;
use super::{Subject, UnionBound, refuse_algorithm, refuse_fault};
use crate::Size;
use crate::catalogue::Refusal;

/// The verdict on a table, from [`Setup::certify`](crate::catalogue::Setup::certify). It prints as
/// a few lines.
#[derive(Clone, Debug)]
pub struct Certificate {
    id_space: u128,
    unit: &'static str,
    length: u64,
    evidence: Evidence,
}

#[derive(Clone, Debug)]
enum Evidence {
    Exhaustive {
        sets: u64,
        unserved: u64,
        slowest: Vec<Id>,
        trial: Trial,
    },
    Union(UnionBound),
}

impl Certificate {
    pub(crate) fn issue(subject: &Subject, n: usize) -> Result<Self, Refusal> {
        let table = subject.table.as_deref().ok_or_else(|| {
            refuse_algorithm("it has no table to certify; name \"derandomized\" or \"partitions\"")
        })?;
        let (id_space, length) = (subject.id_space, table.length());
        if n as u128 > id_space {
            let mend = format!("{n} distinct IDs do not fit; raise it or lower n");
            return Err(Refusal::new(&crate::catalogue::ID_SPACE, mend));
        }
        let evidence = match Enumeration::of(table, id_space, n, 1) {
            None => Evidence::Union(table.union_bound(n)),
            Some(Enumeration {
                sets,
                unserved,
                mut slowest,
            }) => {
                let slowest = slowest.remove(0);
                let trial = confirm(subject, &slowest, length)?;
                Evidence::Exhaustive {
                    sets,
                    unserved,
                    slowest: slowest.ids,
                    trial,
                }
            }
        };
        Ok(Self {
            id_space,
            unit: table.unit(),
            length,
            evidence,
        })
    }

    /// Whether every set was checked and served, or else the union bound vouches for the table.
    pub fn holds(&self) -> bool {
        match &self.evidence {
            Evidence::Exhaustive { unserved, .. } => *unserved == 0,
            Evidence::Union(bound) => bound.mend.is_none(),
        }
    }

    /// If every set was checked: one that needs the most repetitions, or that is not served.
    pub fn witness(&self) -> Option<&[Id]> {
        match &self.evidence {
            Evidence::Exhaustive { slowest, .. } => Some(slowest),
            Evidence::Union(_) => None,
        }
    }
}

fn confirm(subject: &Subject, set: &Judged, length: u64) -> Result<Trial, Refusal> {
    let trial = subject
        .run(&set.ids, Options::default())
        .map_err(refuse_fault)?
        .trial;
    let outcome = if set.failed < length {
        Outcome::Elected
    } else {
        Outcome::Failed
    };
    if (trial.outcome, trial.iterations) == (outcome, Some(length.min(set.failed + 1))) {
        return Ok(trial);
    }
    Err(refuse_algorithm(format!(
        "its table and the device engine disagree on {}; report this as a bug",
        written(&set.ids)
    )))
}

impl fmt::Display for Certificate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { unit, length, .. } = self;
        let id_space = Size::from(self.id_space);
        let verdict = if self.holds() { "holds" } else { "FAILS" };
        match &self.evidence {
            Evidence::Exhaustive {
                sets,
                unserved,
                slowest,
                trial,
            } => {
                let (n, ids) = (slowest.len(), written(slowest));
                writeln!(f, "exhaustive certificate: {verdict}")?;
                writeln!(
                    f,
                    "sets checked: {sets}, all those of {n} IDs out of {id_space}"
                )?;
                if *unserved == 0 {
                    let needed = trial.iterations.unwrap_or(*length);
                    writeln!(
                        f,
                        "{unit}: {needed} serve every set; the table has {length}"
                    )?;
                    writeln!(f, "witness that fewer do not: {ids}")?;
                } else {
                    writeln!(
                        f,
                        "{unit}: the table has {length}; sets not served: {unserved}"
                    )?;
                    writeln!(f, "counterexample: {ids}")?;
                }
                let (
                    outcome,
                    Trial {
                        rounds, energy_max, ..
                    },
                ) = (trial.outcome.name(), trial);
                write!(
                    f,
                    "on the device engine: {outcome}, {rounds} rounds, energy {energy_max}"
                )
            }
            Evidence::Union(bound) => {
                let (fewest, most) = (bound.sizes.start(), bound.sizes.end());
                let sizes = if fewest == most {
                    most.to_string()
                } else {
                    format!("{fewest} to {most}")
                };
                writeln!(f, "union-bound certificate: {verdict}")?;
                writeln!(
                    f,
                    "sets checked: none; that is past the limits of enumeration"
                )?;
                writeln!(f, "{unit}: the table has {length}")?;
                write!(
                    f,
                    "chance that a random table fails some set of {sizes} IDs out of {id_space}: {}",
                    bound.chance()
                )?;
                bound.mend.iter().try_for_each(|mend| {
                    write!(f, "\nthe union bound cannot vouch for this table; {mend}")
                })
            }
        }
    }
}
