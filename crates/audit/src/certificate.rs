//! Whether a table serves every set of n IDs, and how that is known.
//!
//! If the sets are few enough, all are judged from the table's draws, and the
//! slowest is confirmed on the device engine. Otherwise the protocol's union
//! bound has the say.

use std::fmt;

use elect_channel::{Id, Options, Outcome, SeededTable, Trial};
use elect_numbers::Size;

use crate::error::AuditError;
use crate::sets::written;
use crate::subject::Subject;
use crate::table::{Enumeration, Judged, UnionBound};

/// The verdict on a table. It prints as a few lines.
#[derive(Clone, Debug)]
pub struct Certificate {
    id_space: u128,
    /// The protocol's word for its repetitions.
    unit: &'static str,
    /// The repetitions in the table.
    length: u64,
    evidence: Evidence,
}

#[derive(Clone, Debug)]
enum Evidence {
    Exhaustive(Exhaustive),
    Union(UnionBound),
}

/// What checking every set showed.
#[derive(Clone, Debug)]
struct Exhaustive {
    sets: u64,
    unserved: u64,
    slowest: Vec<Id>,
    /// The slowest set on the device engine.
    trial: Trial,
}

/// Judges whether the subject's table serves every set of `n` IDs.
///
/// # Panics
/// If `n` is 0.
pub fn certify(subject: &Subject, n: usize) -> Result<Certificate, AuditError> {
    let Some(table) = subject.table() else {
        let reason = "it has no table to certify; name \"derandomized\" or \"partitions\"";
        return Err(AuditError::Protocol(reason.into()));
    };
    let id_space = subject.id_space();
    if n as u128 > id_space {
        let reason = format!("{n} distinct IDs do not fit; raise it or lower n");
        return Err(AuditError::IdSpace(reason));
    }
    let evidence = match Enumeration::of(table, id_space, n, 1) {
        Some(all) => Evidence::Exhaustive(Exhaustive {
            sets: all.sets,
            unserved: all.unserved,
            slowest: all.slowest[0].ids.clone(),
            trial: confirm(subject, &all.slowest[0], table.length())?,
        }),
        None => Evidence::Union(table.union_bound(n)),
    };
    Ok(Certificate {
        id_space,
        unit: table.unit(),
        length: table.length(),
        evidence,
    })
}

/// The rough memory of [`certify`].
pub fn bytes_to_certify(subject: &Subject, n: usize) -> u64 {
    let table = subject.table();
    let bytes = table.and_then(|table| Enumeration::rough_bytes(table, subject.id_space(), n));
    bytes.unwrap_or(0)
}

/// Runs `set` on the device engine, which must agree with what the draws said
/// of it.
fn confirm(subject: &Subject, set: &Judged, length: u64) -> Result<Trial, AuditError> {
    let trial = subject.run(&set.ids, Options::default())?.trial;
    let agrees = if set.failed < length {
        trial.outcome == Outcome::Elected && trial.iterations == Some(set.failed + 1)
    } else {
        trial.outcome == Outcome::Failed && trial.iterations == Some(length)
    };
    if !agrees {
        return Err(AuditError::Protocol(format!(
            "its table and the device engine disagree on {}; report this as a bug",
            written(&set.ids)
        )));
    }
    Ok(trial)
}

impl Certificate {
    /// Whether every set was checked and served, or else the union bound
    /// vouches for the table.
    pub fn holds(&self) -> bool {
        match &self.evidence {
            Evidence::Exhaustive(found) => found.unserved == 0,
            Evidence::Union(bound) => bound.remedy.is_none(),
        }
    }

    /// If every set was checked: one that needs the most repetitions, or that
    /// is not served.
    pub fn witness(&self) -> Option<&[Id]> {
        match &self.evidence {
            Evidence::Exhaustive(found) => Some(&found.slowest),
            Evidence::Union(_) => None,
        }
    }

    fn verdict(&self) -> &'static str {
        if self.holds() { "holds" } else { "FAILS" }
    }

    fn write_exhaustive(&self, f: &mut fmt::Formatter<'_>, found: &Exhaustive) -> fmt::Result {
        let Self { unit, length, .. } = self;
        let Exhaustive {
            sets,
            unserved,
            slowest,
            trial,
        } = found;
        let id_space = Size::from(self.id_space);
        let n = slowest.len();
        writeln!(f, "exhaustive certificate: {}", self.verdict())?;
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
            writeln!(f, "witness that fewer do not: {}", written(slowest))?;
        } else {
            writeln!(
                f,
                "{unit}: the table has {length}; sets not served: {unserved}"
            )?;
            writeln!(f, "counterexample: {}", written(slowest))?;
        }
        write!(
            f,
            "on the device engine: {}, {} rounds, energy {}",
            trial.outcome.name(),
            trial.rounds,
            trial.energy_max
        )?;
        write!(
            f,
            "\nassumes: nothing of how the rows were made; it covers sets of exactly {n} distinct IDs"
        )
    }

    fn write_union_bound(&self, f: &mut fmt::Formatter<'_>, bound: &UnionBound) -> fmt::Result {
        let id_space = Size::from(self.id_space);
        let (fewest, most) = bound.sizes.clone().into_inner();
        let sizes = if fewest == most {
            most.to_string()
        } else {
            format!("{fewest} to {most}")
        };
        writeln!(f, "union-bound certificate: {}", self.verdict())?;
        writeln!(
            f,
            "sets checked: none; that is past the limits of enumeration"
        )?;
        writeln!(f, "{}: the table has {}", self.unit, self.length)?;
        write!(
            f,
            "chance that a random table fails some set of {sizes} IDs out of {id_space}: {}",
            bound.chance()
        )?;
        write!(
            f,
            "\nassumes: that the rows are as good as independent random bits ({}), and that \
             `table_seed` was not picked to be bad; no set was shown to be served",
            SeededTable::GENERATOR
        )?;
        if let Some(remedy) = &bound.remedy {
            write!(f, "\nthe union bound cannot vouch for this table; {remedy}")?;
        }
        Ok(())
    }
}

impl fmt::Display for Certificate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.evidence {
            Evidence::Exhaustive(found) => self.write_exhaustive(f, found),
            Evidence::Union(bound) => self.write_union_bound(f, bound),
        }
    }
}
