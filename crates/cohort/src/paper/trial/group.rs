//! One group of a trial: who joins which of its live instances.

use elect_channel::Fault;
use elect_maths::draws::binomial;

use super::TrialState;
use super::instance::Crowd;
use crate::paper::classify::{ClassifiedGroup, LiveInstance};

impl TrialState<'_, '_> {
    /// Plays the point's group at `index`.
    pub(super) fn play_group(&mut self, index: usize) -> Result<(), Fault> {
        let group = &self.point.groups[index];
        self.groups_done = index + 1;
        if let Some(times) = group.repetitions
            && let [live] = &group.live[..]
        {
            self.repeat_with_everyone(index, live, times)
        } else {
            self.deal_to_instances(index, group)
        }
    }

    /// All devices play `live` up to `times` times, until it has a winner.
    fn repeat_with_everyone(
        &mut self,
        index: usize,
        live: &LiveInstance,
        times: u64,
    ) -> Result<(), Fault> {
        let everyone = self.population.make_all_known(self.coins, index);
        let crowd = Crowd {
            group: index,
            known: &everyone,
            newcomers: 0,
        };
        let winners_before = self.winners.len();
        for repetition in 1..=times {
            self.repetition = repetition;
            self.play_instance(live, crowd, &mut Vec::new())?;
            // Each repetition ends with an announcement.
            self.common_energy += 1;
            if self.winners.len() > winners_before {
                break;
            }
        }
        Ok(())
    }

    /// Draws who joins a live instance. Each instance in turn then takes its
    /// share of those who are still waiting.
    fn deal_to_instances(&mut self, index: usize, group: &ClassifiedGroup) -> Result<(), Fault> {
        let joiners = self.population.draw_joiners(self.coins, index, group.crowd);
        let mut waiting_known = &joiners.known[..];
        let mut waiting_newcomers = joiners.newcomers;
        let mut newcomers_by_energy = Vec::new();
        for live in &group.live {
            if waiting_known.is_empty() && waiting_newcomers == 0 {
                break;
            }
            // The known devices are in random order, so the first few will do.
            let known = binomial(self.coins, waiting_known.len() as f64, live.share) as usize;
            let newcomers = binomial(self.coins, waiting_newcomers as f64, live.share);
            let crowd = Crowd {
                group: index,
                known: &waiting_known[..known],
                newcomers,
            };
            waiting_known = &waiting_known[known..];
            waiting_newcomers -= newcomers;
            self.play_instance(live, crowd, &mut newcomers_by_energy)?;
        }
        self.population.add_classes(index, &newcomers_by_energy);
        Ok(())
    }
}
