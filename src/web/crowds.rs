//! The cards' crowds, computed a stretch ahead of the playback, and the axes that hold them.

use super::{
    Shared,
    compute::Computed,
    follow::follow,
    player::Player,
    session::{Race, Session},
    worker::{Job, Priority},
};
use crate::{
    figures::plane::Moment,
    math::sorted::Sorted,
    plot::{Point, axis::Span},
    report::{
        arrival::Arrival,
        results::{Card, Results},
        story,
    },
    run::crowd::{CrowdRequest, STRETCH, Stretch},
};
use futures::future::join_all;
use leptos::prelude::*;
use std::{collections::BTreeMap, sync::Arc};

#[derive(Clone, Copy)]
pub struct Crowds {
    journey: Latest,
    player: Player,
    /// The axes of every card's plane: wide enough for the start, until the crowds are home.
    pub spans: Memo<Option<[Span; 2]>>,
    pub is_pending: Memo<bool>,
    /// Whether the crowds have been computed as far as the playback.
    pub is_ready: Memo<bool>,
}

/// Like an [`super::of_race::OfRace`], but it grows in place.
#[derive(Clone, Copy)]
struct Latest {
    race: RwSignal<Race>,
    made: RwSignal<Option<(Race, Journey)>>,
}

impl Latest {
    fn with<T>(self, read: impl FnOnce(&Journey) -> Option<T>) -> Option<T> {
        let race = self.race.get();
        read(&self.made.read().as_ref().filter(|made| made.0 == race)?.1)
    }
}

/// For this many iterations, the sentence on crowds that cannot be judged only says what they are.
const INTRODUCTION: usize = 8;

/// Every card's crowd, for one set of results.
struct Journey {
    results: Shared<Results>,
    size: usize,
    /// By number, for each card that has a run. Only the first and those near the playback are kept.
    stretches: BTreeMap<usize, Vec<Option<Stretch>>>,
    /// For each card, its crowd's distance from the posterior after every iteration so far, and what follows from that.
    distances: Vec<Vec<f64>>,
    arrivals: Vec<Option<Arrival>>,
    /// The first iteration at which every crowd lies within the contours' axes.
    home: Option<usize>,
    wide: [Span; 2],
}

impl Journey {
    fn new(results: Shared<Results>) -> Self {
        Self {
            size: results.crowd_size(),
            stretches: BTreeMap::new(),
            distances: vec![Vec::new(); results.cards.len()],
            arrivals: vec![None; results.cards.len()],
            home: None,
            wide: results.spans(),
            results,
        }
    }

    /// Takes newer results, and says so, if they have the same crowds.
    fn carry_over_to(&mut self, results: &Shared<Results>) -> bool {
        let is_same = self.results != *results
            && self.results.experiment == results.experiment
            && Arc::ptr_eq(&self.results.contours, &results.contours);
        if is_same {
            self.results = results.clone();
            (0..results.cards.len()).for_each(|index| self.judge(index));
        }
        is_same
    }

    fn judge(&mut self, index: usize) {
        let distances = &self.distances[index];
        if !distances.is_empty() {
            self.arrivals[index] = self.results.arrival(&self.results.cards[index], distances);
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
            target: self.results.contours.spread.clone(),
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
        for (index, stretch) in cards.iter().enumerate() {
            let distances = &mut self.distances[index];
            // A stretch that is computed again adds nothing.
            if let Some(stretch) = stretch.as_ref().filter(|_| distances.len() == number * STRETCH)
            {
                distances.extend(&stretch.distances);
                self.judge(index);
            }
        }
        let near = self.results.contours.spans;
        let is_home = |crowd: &[Point]| {
            let inside = crowd.iter().filter(|[x, y]| near[0].contains(*x) && near[1].contains(*y));
            inside.count() as f64 >= 0.95 * crowd.len() as f64
        };
        let home = (0..STRETCH)
            .find(|&iteration| cards.iter().flatten().all(|crowd| is_home(crowd.at(iteration, 0))));
        self.home = self.home.or(home.map(|home| number * STRETCH + home));
        if number == 0 {
            let early = || {
                cards
                    .iter()
                    .flatten()
                    .flat_map(|crowd| (0..3).flat_map(|iteration| crowd.at(iteration, 1)))
            };
            self.wide = [0, 1].map(|k| {
                let body = Sorted::new(&Vec::from_iter(early().map(|at| at[k])))
                    .map(|all| [0.02, 0.98].map(|level| all.quantile(level)));
                // Stragglers may widen the axes, but not so far as to shrink the posterior to a speck.
                let (held, reach) = (self.wide[k], self.wide[k].padded(0.5));
                let body = body.into_iter().flatten().map(|end| end.clamp(reach.low, reach.high));
                Span::covering(body.chain([held.low, held.high]))
            });
        }
        self.stretches.retain(|&kept, _| kept == 0 || kept.abs_diff(wanted) <= 1);
        self.stretches.insert(number, cards);
    }

    /// `None` if it cannot be judged, or if the playback has run ahead of a crowd that had not arrived.
    fn standing(&self, index: usize, played: usize) -> Option<Arrival> {
        let arrival = (*self.arrivals.get(index)?)?;
        (arrival != Arrival::NotYet || played <= self.distances[index].len())
            .then(|| arrival.after(played))
    }

    fn story(&self, played: usize) -> Option<(String, bool)> {
        let cards = self.results.cards.iter().enumerate().filter(|(_, card)| card.run.is_ok());
        let crowds =
            cards.map(|(index, card)| Some((card.name.as_str(), self.standing(index, played)?)));
        match crowds.collect::<Option<Vec<_>>>().filter(|crowds| !crowds.is_empty()) {
            Some(crowds) => {
                let is_over = crowds.iter().all(|&(_, arrival)| arrival != Arrival::NotYet)
                    && crowds.iter().any(|(_, arrival)| arrival.is_home());
                Some((story::of_crowds(self.size, &crowds), is_over))
            }
            None => (self.size > 0 && played < INTRODUCTION)
                .then(|| (story::of_release(self.size), false)),
        }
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
    pub fn provide(
        session: Session,
        computed: Computed,
        player: Player,
        are_wanted: Memo<bool>,
    ) -> Self {
        let journey = Latest { race: session.race, made: RwSignal::new(None) };
        let wanted = Memo::new(move |_| {
            (are_wanted.get() && !player.is_racing_ahead())
                .then(|| player.current.get().0 / STRETCH)
        });
        let task = follow(
            move || (session.race.get(), computed.results.get(), wanted.get()),
            move |(race, results, wanted)| async move {
                match results {
                    Some(results) => travel(journey.made, race, results, wanted).await,
                    None => journey.made.set(None),
                }
            },
        );
        let is_ready = Memo::new(move |_| {
            let has = |journey: &Journey, number| {
                journey.size == 0 || journey.stretches.contains_key(&number)
            };
            journey.with(|journey| Some(wanted.get().is_none_or(|number| has(journey, number))))
                == Some(true)
        });
        let spans = Memo::new(move |_| {
            let results = computed.results.get()?;
            let moving = journey.with(|journey| {
                (journey.results.plane == results.plane).then(|| journey.spans(player.time()))
            });
            Some(moving.unwrap_or_else(|| results.spans()))
        });
        let crowds = Self { journey, player, spans, is_pending: task.is_pending, is_ready };
        provide_context(crowds);
        crowds
    }

    /// Reads where a card's crowd is before and after the step under way, if it is in that plane.
    pub fn with_step<T>(
        self,
        index: usize,
        plane: usize,
        moment: Moment,
        read: impl FnOnce(&[Point], &[Point]) -> T,
    ) -> Option<T> {
        self.journey.with(|journey| {
            let cards = journey.stretches.get(&(moment.iteration / STRETCH));
            let stretch = cards.filter(|_| journey.results.plane == plane)?.get(index)?.as_ref()?;
            let at = |step| stretch.at(moment.iteration % STRETCH, step);
            Some(read(at(moment.step), at(moment.step + 1)))
        })
    }

    /// As far as the crowd has been computed, which is ahead of the playback.
    pub fn arrival(self, index: usize) -> Option<Arrival> {
        self.journey.with(|journey| *journey.arrivals.get(index)?)
    }

    /// Where the crowds are, and whether the race is over.
    pub fn story(self) -> Option<(String, bool)> {
        self.journey.with(|journey| journey.story(self.player.played.get()))
    }
}

/// Brings the journey of `results` to the `wanted` stretch. Older crowds stay until the new ones can be shown.
async fn travel(
    made: RwSignal<Option<(Race, Journey)>>,
    race: Race,
    results: Shared<Results>,
    wanted: Option<usize>,
) {
    made.maybe_update(|made| {
        made.as_mut()
            .is_some_and(|(made_for, journey)| *made_for == race && journey.carry_over_to(&results))
    });
    let is_new = made.read_untracked().as_ref().is_none_or(|old| old.1.results != results);
    let mut fresh = is_new.then(|| (race, Journey::new(results)));
    while let Some(wanted) = wanted {
        let next = made.with_untracked(|old| fresh.as_ref().or(old.as_ref())?.1.next(wanted));
        let Some((number, requests)) = next else { break };
        // Until the first stretch has come, nothing moves.
        let priority = if number == 0 { Priority::Immediate } else { Priority::Urgent };
        let cards =
            join_all(requests.into_iter().map(async |request| request.run(priority).await.ok()))
                .await;
        made.update(|made| {
            *made = fresh.take().or(made.take());
            if let Some((_, journey)) = made {
                journey.add(number, cards, wanted);
            }
        });
    }
    if fresh.is_some() {
        made.set(fresh);
    }
}
