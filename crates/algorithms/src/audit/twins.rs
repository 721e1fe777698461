//! Sets whose members call in the same slots for as long as possible, and so jam each other.

use elect_channel::{Coins, Id};

use super::CoinTable;

struct Member {
    id: Id,
    row: Coins,
    /// Equal for those that have called together so far.
    family: usize,
    call: u64,
}

/// `n` of the lowest `pool` IDs, in twos and a three, that each call together in the most repetitions.
///
/// Sorting finds the best of all pairs at once, which no search by swaps does. Where only a shared
/// slot can make two devices fail, as in `partitions`, it is the slowest pair in the pool.
pub(super) fn twins(table: &dyn CoinTable, pool: usize, n: usize) -> Option<Vec<Id>> {
    let member = |id| Member {
        id,
        row: table.row(id),
        family: 0,
        call: 0,
    };
    let mut members: Vec<Member> = (0..pool as Id).map(member).collect();
    let (mut best, mut listening) = (None, Vec::new());
    for _ in 0..table.length() {
        for member in &mut members {
            member.call = table.draw(&mut member.row, &mut listening);
            listening.clear();
        }
        members.sort_by_key(|member| (member.family, member.call));
        let together = |a: &Member, b: &Member| (a.family, a.call) == (b.family, b.call);
        let families: Vec<&[Member]> = members.chunk_by(together).filter(|f| f.len() > 1).collect();
        let Some(ids) = pick(&families, n) else { break };
        best = Some(ids);
        let numbered = families.iter().enumerate().flat_map(|(family, members)| {
            members.iter().map(move |member| Member {
                row: member.row.clone(),
                family,
                ..*member
            })
        });
        members = numbered.collect();
    }
    best
}

fn pick(families: &[&[Member]], n: usize) -> Option<Vec<Id>> {
    let mut families = families.to_vec();
    let mut chosen = Vec::new();
    if n % 2 == 1 {
        chosen.extend(
            families
                .iter_mut()
                .find(|family| family.len() >= 3)?
                .split_off(..3)?,
        );
    }
    let pairs = families
        .iter()
        .flat_map(|family| &family[..family.len() / 2 * 2]);
    chosen.extend(pairs.take(n.checked_sub(chosen.len())?));
    let mut ids: Vec<Id> = chosen.iter().map(|member| member.id).collect();
    ids.sort_unstable();
    (ids.len() == n).then_some(ids)
}
