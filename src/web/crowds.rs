//! The cards' crowds, computed a stretch ahead of the playback, and the axes that hold them.

use super::{
    Shared,
    compute::Computed,
    follow::follow,
    player::{Player, TOP_PACE},
    worker::{Job, Priority},
};
use crate::{
    figures::plane::Moment,
    math::sorted::Sorted,
    plot::{Point, axis::Span},
    report::{
        results::{Card, Results},
        story,
    },
    run::{
        crowd,
        crowd::{CrowdRequest, STRETCH, Stretch},
    },
};
use futures::future::join_all;
use leptos::prelude::*;
use std::collections::BTreeMap;

#[derive(Clone, Copy)]
pub struct Crowds {
    journey: RwSignal<Option<Journey>>,
    player: Player,
    /// The axes of every card's plane: wide enough for the start, until the crowds are home.
    pub spans: Memo<Option<[Span; 2]>>,
    pub is_pending: Memo<bool>,
}

/// Every card's crowd, for one set of results.
struct Journey {
    results: Shared<Results>,
    size: usize,
    /// By number, for each card that has a run. Only the first and those near the playback are kept.
    stretches: BTreeMap<usize, Vec<Option<Stretch>>>,
    /// For each card, the iteration at which its crowd is the target.
    arrivals: Vec<Option<usize>>,
    /// The first iteration at which every crowd lies within the contours' axes.
    home: Option<usize>,
    wide: [Span; 2],
}

impl Journey {
    fn new(results: Shared<Results>) -> Self {
        let runs = results.cards.iter().filter_map(|card| card.run.as_ref().ok());
        let size =
            crowd::affordable_size(runs.map(|run| run.seconds_per_iteration()).sum(), TOP_PACE);
        Self {
            size,
            stretches: BTreeMap::new(),
            arrivals: vec![None; results.cards.len()],
            home: None,
            wide: results.spans(),
            results,
        }
    }

    /// The next stretch to compute on the way to number `wanted` and the one after, with each card's request.
    fn next(&self, wanted: usize) -> Option<(usize, Vec<CrowdRequest>)> {
        let missing = (wanted..=wanted + 1)
            .find(|number| self.size > 0 && !self.stretches.contains_key(number))?;
        let before = self.stretches.range(..missing).next_back();
        let request = |(index, card): (usize, &Card)| CrowdRequest {
            trial: card.trial.clone(),
            plane: self.results.plane,
            size: self.size,
            quantity: self.results.quantity.id.clone(),
            target: self.results.target_of(card),
            from: before
                .and_then(|(_, cards)| Some(cards[index].as_ref()?.ends.clone()))
                .unwrap_or_default(),
        };
        Some((
            before.map_or(0, |(number, _)| number + 1),
            self.results.cards.iter().enumerate().map(request).collect(),
        ))
    }

    fn add(&mut self, number: usize, cards: Vec<Option<Stretch>>, wanted: usize) {
        for (arrival, stretch) in self.arrivals.iter_mut().zip(&cards) {
            *arrival =
                arrival.or(stretch.as_ref().and_then(|own| Some(number * STRETCH + own.arrival?)));
        }
        let near = self.results.contours.spans;
        let is_home = |crowd: &[Point]| {
            let inside = crowd.iter().filter(|[x, y]| near[0].contains(*x) && near[1].contains(*y));
            inside.count() as f64 >= 0.95 * crowd.len() as f64
        };
        let home = (0..STRETCH)
            .find(|&iteration| cards.iter().flatten().all(|own| is_home(own.at(iteration, 0))));
        self.home = self.home.or(home.map(|home| number * STRETCH + home));
        if number == 0 {
            let early = || {
                cards
                    .iter()
                    .flatten()
                    .flat_map(|own| (0..3).flat_map(|iteration| own.at(iteration, 1)))
            };
            self.wide = [0, 1].map(|k| {
                let body = Sorted::new(&Vec::from_iter(early().map(|at| at[k])))
                    .map(|all| [0.02, 0.98].map(|level| all.quantile(level)));
                Span::covering(
                    body.into_iter().flatten().chain([self.wide[k].low, self.wide[k].high]),
                )
            });
        }
        self.stretches.retain(|&own, _| own == 0 || own.abs_diff(wanted) <= 1);
        self.stretches.insert(number, cards);
    }

    fn spans(&self, time: f64) -> [Span; 2] {
        // With no crowd, the lead chain is given a few iterations to come home.
        let home = if self.size == 0 { Some(10) } else { self.home };
        let share = home
            .map_or(0.0, |home| ((time - home.max(4) as f64) / (home + 6) as f64).clamp(0.0, 1.0));
        let (eased, near) = (share * share * (3.0 - 2.0 * share), self.results.contours.spans);
        [0, 1].map(|k| {
            Span::new(
                Span::new(self.wide[k].low, near[k].low).at(eased),
                Span::new(self.wide[k].high, near[k].high).at(eased),
            )
        })
    }
}

impl Crowds {
    pub fn provide(computed: Computed, player: Player, are_wanted: Memo<bool>) -> Self {
        let journey = RwSignal::new(None::<Journey>);
        let wanted = Memo::new(move |_| {
            (are_wanted.get() && !player.is_racing_ahead())
                .then(|| player.current.get().0 / STRETCH)
        });
        let is_pending = follow(
            move || (computed.results.get(), wanted.get()),
            move |(results, wanted)| async move {
                let Some(results) = results else { return journey.set(None) };
                // The old crowds stay on screen until the new ones can be shown.
                let is_new =
                    journey.read_untracked().as_ref().is_none_or(|old| old.results != results);
                let mut fresh = is_new.then(|| Journey::new(results));
                while let Some(wanted) = wanted {
                    let next =
                        journey.with_untracked(|old| fresh.as_ref().or(old.as_ref())?.next(wanted));
                    let Some((number, requests)) = next else { break };
                    let cards = join_all(
                        requests.into_iter().map(async |own| own.run(Priority::Urgent).await.ok()),
                    )
                    .await;
                    journey.update(|journey| {
                        *journey = fresh.take().or(journey.take());
                        if let Some(journey) = journey {
                            journey.add(number, cards, wanted);
                        }
                    });
                }
                if fresh.is_some() {
                    journey.set(fresh);
                }
            },
        );
        Effect::new(move |_| {
            let is_ready = |own: &Journey| {
                wanted
                    .get()
                    .is_none_or(|wanted| own.size == 0 || own.stretches.contains_key(&wanted))
            };
            player.is_held.set(!journey.read().as_ref().is_some_and(is_ready));
        });
        let spans = Memo::new(move |_| {
            let results = computed.results.get()?;
            let is_same_plane = |own: &&Journey| {
                own.results.plane == results.plane
                    && own.results.experiment.lab() == results.experiment.lab()
            };
            Some(
                journey
                    .read()
                    .as_ref()
                    .filter(is_same_plane)
                    .map_or_else(|| results.spans(), |own| own.spans(player.time())),
            )
        });
        let crowds = Self { journey, player, spans, is_pending };
        provide_context(crowds);
        crowds
    }

    /// Reads where a card's crowd is before and after the step under way.
    pub fn with_step<T>(
        self,
        index: usize,
        moment: Moment,
        read: impl FnOnce(&[Point], &[Point]) -> T,
    ) -> Option<T> {
        let journey = self.journey.read();
        let stretch =
            journey.as_ref()?.stretches.get(&(moment.iteration / STRETCH))?.get(index)?.as_ref()?;
        let at = |step| stretch.at(moment.iteration % STRETCH, step);
        Some(read(at(moment.step), at(moment.step + 1)))
    }

    pub fn arrival(self, index: usize) -> Option<usize> {
        *self.journey.read().as_ref()?.arrivals.get(index)?
    }

    /// Where the crowds are, and whether all have arrived.
    pub fn story(self) -> Option<(String, bool)> {
        let (journey, played) = (self.journey.read(), self.player.played.get());
        let journey = journey.as_ref().filter(|own| !own.stretches.is_empty())?;
        let cards = journey
            .results
            .cards
            .iter()
            .zip(&journey.arrivals)
            .filter(|(card, _)| card.run.is_ok());
        let crowds = Vec::from_iter(cards.map(|(card, arrival)| (card.name.as_str(), *arrival)));
        let is_settled = crowds.iter().all(|(_, arrival)| arrival.is_some_and(|at| at <= played));
        Some((story::of_crowds(journey.size, &crowds, played), is_settled))
    }
}
