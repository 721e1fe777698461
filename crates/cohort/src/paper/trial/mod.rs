//! One trial: walks the course, iteration by iteration.

mod instance;

use crate::course::Plan;
use elect_algorithms::plan::{Iteration, Schedule};
use elect_algorithms::{Contest, FewDevices};
use elect_channel::{Coins, Fault, Id, Options, Outcome, Role, Round, Trial, deal_coins, simulate};

use crate::course::{Course, Stage};
use crate::population::Population;
use crate::sampler::{Log, TrialSampler};
use elect_maths::draws::binomial;

impl TrialSampler for Course {
    fn neglected(&self) -> f64 {
        self.neglected
    }

    fn rough_draws(&self) -> f64 {
        Course::rough_draws(self)
    }

    fn log_header(&self) -> &'static [&'static str] {
        &["iteration", "part", "devices", "alone", "IDs", "leaders"]
    }

    fn run(&self, coins: &mut Coins, log: Log) -> Result<Trial, Fault> {
        Walk::new(self, coins, log.0).finish()
    }
}

pub(crate) struct Walk<'a> {
    course: &'a Course,
    coins: &'a mut Coins,
    population: Population<'a>,
    /// What every device has spent alike, on announcements and a jammed `few-devices`.
    common_energy: u64,
    /// The steps that the devices have paid for.
    steps_done: usize,
    iteration: u64,
    repetitions: u64,
    /// The leaders of this iteration's instances, with the instances' positions.
    winners: Vec<(usize, Id)>,
    log: Option<&'a mut Vec<Vec<String>>>,
}

/// How a trial ended.
enum End {
    After { rounds: Round, leaders: Vec<usize> },
    Censored,
}

impl<'a> Walk<'a> {
    pub fn new(
        course: &'a Course,
        coins: &'a mut Coins,
        log: Option<&'a mut Vec<Vec<String>>>,
    ) -> Self {
        let population = Population::new(course.headcount, &course.background);
        Self {
            course,
            coins,
            population,
            common_energy: 0,
            steps_done: 0,
            iteration: 1,
            repetitions: 1,
            winners: Vec::new(),
            log,
        }
    }

    pub fn finish(mut self) -> Result<Trial, Fault> {
        let (end, iterations) = match &self.course.plan {
            Plan::Estimate(estimate) => {
                self.repetitions = estimate.instance().repetitions().unwrap_or(1);
                self.step(0)?;
                let leaders = self.winners.iter().map(|&(device, _)| device).collect();
                (
                    End::After {
                        rounds: estimate.instance().rounds(),
                        leaders,
                    },
                    self.repetitions,
                )
            }
            Plan::NoCd(schedule) => (self.iterate(schedule)?, self.iteration),
            Plan::SenderCd(schedule) => (self.iterate(schedule)?, self.iteration),
        };
        let (outcome, rounds, leaders) = match end {
            End::After { rounds, leaders } if leaders.len() == 1 => {
                (Outcome::Elected, rounds, leaders)
            }
            End::After { rounds, leaders } => (Outcome::Failed, rounds, leaders),
            End::Censored => (Outcome::Censored, self.course.cutoff, Vec::new()),
        };
        let (max, mean) = self.population.energy(self.coins, self.steps_done);
        let energy_leader = leaders
            .first()
            .filter(|_| leaders.len() == 1)
            .map(|&leader| self.population.known[leader]);
        Ok(Trial {
            outcome,
            leaders: leaders.len() as u64,
            rounds,
            iterations: Some(iterations),
            energy_max: self.common_energy + max,
            energy_mean: self.common_energy as f64 + mean,
            energy_leader: energy_leader.map(|energy| self.common_energy + energy),
            ids_assigned: None,
        })
    }

    fn iterate<C: Contest>(&mut self, schedule: &Schedule<C>) -> Result<End, Fault> {
        let course = self.course;
        for (index, (iteration, stage)) in
            schedule.iterations().iter().zip(&course.stages).enumerate()
        {
            self.iteration = iteration.number;
            if iteration.announcement >= course.cutoff {
                break;
            }
            if index >= course.first_eventful {
                stage.steps.clone().try_for_each(|step| self.step(step))?;
            }
            self.steps_done = stage.steps.end;
            self.common_energy += 1;
            if !self.winners.is_empty() {
                let leaders = self.final_election(iteration)?;
                return Ok(End::After {
                    rounds: iteration.announcement + 1,
                    leaders,
                });
            }
            if let Some(end) = self.few_devices(iteration, stage)? {
                return Ok(end);
            }
        }
        Ok(End::Censored)
    }

    /// One group: draws who joins which live instance, and runs those.
    fn step(&mut self, index: usize) -> Result<(), Fault> {
        let step = &self.course.steps[index];
        self.steps_done = index + 1;
        if let (Some(times), [live]) = (step.repetitions, &step.live[..]) {
            self.population.meet_everyone(self.coins, index);
            let everyone: Vec<usize> = (0..self.population.known.len()).collect();
            let winners_before = self.winners.len();
            for repetition in 1..=times {
                self.repetitions = repetition;
                self.instance(index, live, &everyone, 0, &mut Vec::new())?;
                self.common_energy += 1;
                if self.winners.len() > winners_before {
                    break;
                }
            }
            return Ok(());
        }
        let (joiners, mut newcomers) = self.population.recruit(self.coins, index, step.crowd);
        let (mut waiting, mut by_energy) = (&joiners[..], Vec::new());
        for live in &step.live {
            if waiting.is_empty() && newcomers == 0 {
                break;
            }
            let known;
            (known, waiting) =
                waiting.split_at(binomial(self.coins, waiting.len() as f64, live.share) as usize);
            let new = binomial(self.coins, newcomers as f64, live.share);
            newcomers -= new;
            self.instance(index, live, known, new, &mut by_energy)?;
        }
        self.population.file_newcomers(index, &by_energy);
        Ok(())
    }

    /// Runs the real second part among the instances' leaders.
    fn final_election<C: Contest>(
        &mut self,
        iteration: &Iteration<C>,
    ) -> Result<Vec<usize>, Fault> {
        // A device that leads several instances takes the least position.
        self.winners.sort_unstable();
        self.winners.dedup_by_key(|(device, _)| *device);
        let (devices, ids): (Vec<usize>, Vec<Id>) = self.winners.iter().copied().unzip();
        let compete = async |radio: &_, id| {
            iteration
                .final_election
                .compete(radio, Round::ZERO, id)
                .await
        };
        let run = simulate(ids, Options::default(), compete)?;
        let leaders = self.settle(&devices, &run.energy, |index| {
            run.results[index] == Some(Role::Leader)
        });
        self.note(
            || "final election".into(),
            [
                Some(devices.len() as u64),
                None,
                None,
                Some(leaders.len() as u64),
            ],
        );
        Ok(leaders)
    }

    /// Runs the real subroutine on all devices, unless they are sure to jam it.
    fn few_devices<C>(
        &mut self,
        iteration: &Iteration<C>,
        stage: &Stage,
    ) -> Result<Option<End>, Fault> {
        let Some(few_devices) = &iteration.specification.few_devices else {
            return Ok(None);
        };
        let (start, cutoff) = (iteration.announcement + 1, self.course.cutoff);
        if start >= cutoff || (!stage.few_devices_live && iteration.end > cutoff) {
            return Ok(Some(End::Censored));
        }
        if !stage.few_devices_live {
            self.common_energy += FewDevices::SILENT_ENERGY;
            return Ok(None);
        }
        self.population.meet_everyone(self.coins, self.steps_done);
        let everyone: Vec<usize> = (0..self.population.known.len()).collect();
        let options = Options {
            max_rounds: cutoff,
            ..Options::default()
        };
        let take_part =
            async |radio: &_, mut coins| few_devices.run(radio, start, &mut coins).await;
        let run = simulate(deal_coins(self.coins, everyone.len()), options, take_part)?;
        let leaders = self.settle(&everyone, &run.energy, |index| {
            run.results[index] == Some(Some(Role::Leader))
        });
        self.note(
            || "few devices".into(),
            [
                Some(everyone.len() as u64),
                None,
                None,
                Some(leaders.len() as u64),
            ],
        );
        Ok(match run.results.iter().all(Option::is_some) {
            false => Some(End::Censored),
            true => (!leaders.is_empty()).then_some(End::After {
                rounds: run.rounds,
                leaders,
            }),
        })
    }

    /// Charges known `devices` what they spent on the device engine, and gives those that lead.
    fn settle(
        &mut self,
        devices: &[usize],
        energy: &[u64],
        leads: impl Fn(usize) -> bool,
    ) -> Vec<usize> {
        devices
            .iter()
            .zip(energy)
            .for_each(|(&device, spent)| self.population.known[device] += spent);
        (0..devices.len())
            .filter(|&index| leads(index))
            .map(|index| devices[index])
            .collect()
    }

    fn note(&mut self, part: impl FnOnce() -> String, counts: [Option<u64>; 4]) {
        if let Some(log) = &mut self.log {
            let counts =
                counts.map(|count| count.map_or_else(String::new, |count| count.to_string()));
            log.push(
                [self.iteration.to_string(), part()]
                    .into_iter()
                    .chain(counts)
                    .collect(),
            );
        }
    }
}
