//! Sets whose members call in the same slots for as long as possible, and so
//! jam each other.

use elect_channel::{Id, TableRow};

use super::CoinTable;

struct Member {
    id: Id,
    row: TableRow,
    /// Equal for those that have called together so far.
    family: usize,
    /// Its calling slot in the latest repetition.
    call: u64,
}

/// `n` of the lowest `pool` IDs, in twos and a three, that each call together
/// in the most repetitions.
///
/// Sorting finds the best of all pairs at once, which no search by swaps does.
/// Where only a shared slot can make two devices fail, as in `partitions`, it
/// is the slowest pair in the pool.
pub fn twins(table: &dyn CoinTable, pool: usize, n: usize) -> Option<Vec<Id>> {
    let mut members = Vec::with_capacity(pool);
    for id in 0..pool as Id {
        members.push(Member {
            id,
            row: table.row(id),
            family: 0,
            call: 0,
        });
    }
    let mut best = None;
    let mut listening = Vec::new();
    for _ in 0..table.length() {
        for member in &mut members {
            member.call = table.draw(&mut member.row, &mut listening);
            listening.clear();
        }
        members = split_families(members);
        let Some(ids) = pick(&members, n) else { break };
        best = Some(ids);
    }
    best
}

/// Splits each family by its latest calls, and drops the members left alone.
/// Those of a family come out side by side.
fn split_families(mut members: Vec<Member>) -> Vec<Member> {
    members.sort_by_key(|member| (member.family, member.call));
    let families = members.chunk_by(|a, b| a.family == b.family && a.call == b.call);
    let sizes: Vec<usize> = families.map(<[Member]>::len).collect();
    let mut rest = members.into_iter();
    let mut kept = Vec::new();
    for (family, size) in sizes.into_iter().enumerate() {
        for member in rest.by_ref().take(size) {
            if size > 1 {
                kept.push(Member { family, ..member });
            }
        }
    }
    kept
}

/// `n` IDs, each with another of its family, if there are so many.
fn pick(members: &[Member], n: usize) -> Option<Vec<Id>> {
    let mut families: Vec<&[Member]> = members.chunk_by(|a, b| a.family == b.family).collect();
    let mut chosen: Vec<&Member> = Vec::new();
    if n % 2 == 1 {
        let large = families.iter_mut().find(|family| family.len() >= 3)?;
        chosen.extend(large.split_off(..3)?);
    }
    for family in families {
        for pair in family.chunks_exact(2) {
            if chosen.len() < n {
                chosen.extend(pair);
            }
        }
    }
    if chosen.len() != n {
        return None;
    }
    let mut ids: Vec<Id> = chosen.iter().map(|member| member.id).collect();
    ids.sort_unstable();
    Some(ids)
}
