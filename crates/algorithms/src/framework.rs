//! The framework of §4.1: iterations of instances, a final election and an announcement.

use elect_channel::{Coins, Model, Radio, Role, Round};

use crate::catalogue::Table;
use crate::{Constants, Contest, FewDevices, Instances, Pairs, Size, Unreachable, announce};

/// A schedule is cut off after this many iterations, or else where round numbers end.
const MAX_ITERATIONS: usize = 1 << 14;

/// What the paper specifies for one iteration.
#[derive(Clone, Debug, PartialEq)]
pub struct Specification {
    /// d_i.
    pub deadline: u128,
    /// The pairs (ñ, c), by rising ñ.
    pub pairs: Vec<Pairs>,
    /// The subroutine that §5.2 adds after the announcement.
    pub few_devices: Option<FewDevices>,
}

/// One iteration, calibrated and placed in time. `C` is the election of its second part.
#[derive(Clone, Debug)]
pub struct Iteration<C> {
    /// i, from 1.
    pub number: u64,
    /// What the paper specifies.
    pub specification: Specification,
    /// The first part.
    pub instances: Instances,
    /// The second part.
    pub final_election: C,
    /// The round of the third part.
    pub announcement: Round,
    /// The first round.
    pub start: Round,
    /// The round after the last.
    pub end: Round,
}

impl<C: Contest> Iteration<C> {
    /// The three parts. Gives the device's role if they elect a leader.
    pub async fn run(&self, radio: &Radio<C::Model>, coins: &mut Coins) -> Option<Role> {
        radio.begin_iteration(self.number);
        radio.label_stage(format_args!("iteration {}", self.number));
        let won = self.instances.run(radio, self.start, coins).await;
        radio.label_part("final election");
        let role = match won {
            // Few devices get here, so the box keeps its large state out of all the others.
            Some(id) => {
                Box::pin(self.final_election.compete(
                    radio,
                    self.start + self.instances.rounds(),
                    id,
                ))
                .await
            }
            None => Role::Follower,
        };
        announce(radio, self.announcement, role).await
    }
}

/// The iterations of a Las Vegas election. It does not depend on n, and both engines read it.
#[derive(Clone, Debug)]
pub struct Schedule<C> {
    iterations: Vec<Iteration<C>>,
}

impl<C: Contest> Schedule<C> {
    /// Lays out as many of `specifications` as fit the limits.
    pub fn new(
        constants: Constants,
        specifications: impl Iterator<Item = Specification>,
    ) -> Result<Self, Unreachable> {
        let (mut iterations, mut start) = (Vec::new(), Round::ZERO);
        for (number, specification) in (1..).zip(specifications).take(MAX_ITERATIONS) {
            let instances = Instances::new(constants, &specification.pairs)?;
            let final_election = C::over(instances.count());
            let announcement = start + instances.rounds() + final_election.rounds();
            let end = announcement
                + 1
                + specification
                    .few_devices
                    .map_or(Round::ZERO, |few| few.rounds());
            if end == Round::HORIZON {
                break;
            }
            iterations.push(Iteration {
                number,
                specification,
                instances,
                final_election,
                announcement,
                start,
                end,
            });
            start = end;
        }
        Ok(Self { iterations })
    }

    /// The iterations, in order.
    pub fn iterations(&self) -> &[Iteration<C>] {
        &self.iterations
    }

    /// Where the schedule is cut off.
    pub fn end(&self) -> Round {
        self.iterations.last().map_or(Round::ZERO, |last| last.end)
    }

    /// i*: the first iteration with ⌈log n⌉ < d_i, and so with the right estimate of n.
    pub fn first_fitting(&self, n: &Size) -> Option<u64> {
        let fits = |iteration: &&Iteration<C>| n.ceil_log2() < iteration.specification.deadline;
        self.iterations
            .iter()
            .find(fits)
            .map(|iteration| iteration.number)
    }

    fn through_first_fitting(&self, n: &Size, extra: usize) -> impl Iterator<Item = &Iteration<C>> {
        self.iterations.iter().take(
            self.first_fitting(n)
                .map_or(usize::MAX, |i| i as usize + extra),
        )
    }

    pub(crate) fn rough_energy(&self, n: &Size) -> f64 {
        let energy = |iteration: &Iteration<C>| {
            let few_devices = iteration
                .specification
                .few_devices
                .map_or(0, |_| FewDevices::SILENT_ENERGY);
            iteration.instances.rough_energy() + (1 + few_devices) as f64
        };
        self.through_first_fitting(n, 0).map(energy).sum()
    }

    /// The iterations up to two past i*, one line for each run of instances.
    pub(crate) fn table(&self, n: &Size) -> Table {
        let mut rows = Vec::new();
        for iteration in self.through_first_fitting(n, 2) {
            let is_fitting = Some(iteration.number) == self.first_fitting(n);
            let mut head = [
                format!("{}{}", iteration.number, if is_fitting { "*" } else { "" }),
                Size::from(iteration.specification.deadline).to_string(),
                iteration.start.to_string(),
            ];
            let mut push =
                |part: [String; 6]| rows.push([&std::mem::take(&mut head)[..], &part].concat());
            for (group, run) in (1..)
                .zip(iteration.instances.groups())
                .flat_map(|(g, group)| group.runs.iter().map(move |run| (g, run)))
            {
                let pairs = iteration
                    .specification
                    .pairs
                    .iter()
                    .find(|pairs| pairs.last >= run.exponent);
                let last = Size::from(run.exponent + run.count - 1);
                let first = Size::from(run.exponent);
                push([
                    if run.count == 1 {
                        first.to_string()
                    } else {
                        format!("{first} to {last}")
                    },
                    pairs.map_or(0, |pairs| pairs.confidence).to_string(),
                    group.to_string(),
                    format!("{:.3e}", run.joining()),
                    run.instance.to_string(),
                    (run.instance.rounds() * run.count).to_string(),
                ]);
            }
            let closing = (
                "final election, announcement",
                iteration.final_election.rounds() + 1,
            );
            let few_devices = iteration
                .specification
                .few_devices
                .map(|few| ("few-devices", few.rounds()));
            for (name, rounds) in [closing].into_iter().chain(few_devices) {
                push(["", "", "", "", name, &rounds.to_string()].map(String::from));
            }
        }
        let header = vec![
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
        Table { header, rows }
    }
}

/// What a device does when the schedule runs out: it is still waiting when the trial is censored.
pub(crate) async fn outlast<M: Model>(radio: &Radio<M>) -> Role {
    radio.listen(Round::HORIZON).await;
    Role::Follower
}
