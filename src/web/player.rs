//! The playback clock. The run is already computed; this only decides how much of it is shown.
//!
//! Time passes in beats. An iteration lasts as many beats as the longest sampler has steps, and
//! a sampler with fewer waits, so that all cards stay on the same iteration.

use super::{
    browser::{next_frame, use_in_view},
    follow::{follow, on_change},
    route::Route,
    session::Session,
};
use crate::{
    experiment::{parts::Parts, tab::Tab},
    figures::plane::Moment,
    run::cloud,
};
use leptos::prelude::*;
use web_time::Instant;

/// Beats a second. The last is flat out.
pub const SPEEDS: [f64; 11] =
    [0.4, 0.7, 1.2, 2.5, 5.0, 12.0, 30.0, 100.0, 300.0, 1000.0, f64::INFINITY];
/// Left to itself the clock takes this many iterations a step at a time, and then gathers pace.
const SLOW_ITERATIONS: f64 = 3.0;
/// In iterations a second: at first, the gain with each later iteration, and at most.
const FIRST_PACE: f64 = 0.55;
const PACE_GAIN: f64 = 0.6;
const TOP_PACE: f64 = 24.0;
/// With reduced motion the race opens on this iteration, as a still.
const STILL_ITERATION: usize = 2;
/// Up to this speed a viewer can follow single steps.
const STEPWISE_SPEED: f64 = 5.0;
/// The share of a beat in which a step's line and density are shown before its point moves.
const BEFORE_SLIDING: f64 = 0.15;
const FLAT_OUT_SECONDS: f64 = 1.0;
const SINGLE_STEP_SPEED: f64 = 2.0;

#[derive(Clone, Copy)]
pub struct Player {
    /// Beats played, with the fraction of the one in progress.
    beats: RwSignal<f64>,
    /// The beat at which to stop, if the clock is running.
    goal: RwSignal<Option<f64>>,
    pub is_playing: RwSignal<bool>,
    /// A place in [`SPEEDS`], or none for "auto".
    pub speed: RwSignal<Option<usize>>,
    /// Set while the clock should wait for what comes next.
    pub is_held: RwSignal<bool>,
    /// Whether the viewer has stopped the clock, to look at a step.
    pub is_inspecting: RwSignal<bool>,
    beats_per_iteration: Memo<usize>,
    pub iterations: Memo<usize>,
    /// Iterations completed.
    pub played: Memo<usize>,
    /// The iteration and the beat within it that is under way, or has just ended.
    pub current: Memo<(usize, usize)>,
    pub is_stepwise: Memo<bool>,
    /// Whether the clock is running: playing, or finishing a step, and in view.
    pub is_moving: Memo<bool>,
    reduces_motion: ReadSignal<bool>,
}

impl Player {
    pub fn provide(session: Session, reduces_motion: ReadSignal<bool>) -> Self {
        let (beats, is_playing, speed) =
            (RwSignal::new(0.0f64), RwSignal::new(false), RwSignal::new(None));
        let is_cloud = Memo::new(move |_| session.view.read().tab == Tab::Cloud);
        let beats_per_iteration = Memo::new(move |_| {
            let experiment = session.experiment.read();
            experiment
                .samplers
                .iter()
                .map(|sampler| sampler.steps(experiment.lab()).len())
                .max()
                .unwrap_or(1)
        });
        let (goal, is_in_view) = (RwSignal::new(None), use_in_view());
        let has_motion = Memo::new(move |_| session.view.with(|view| Parts::of(view).moves()));
        let player = Self {
            beats,
            goal,
            is_moving: Memo::new(move |_| {
                goal.read().is_some()
                    && is_in_view.get()
                    && *session.route.read() == Route::Workbench
                    && has_motion.get()
            }),
            is_playing,
            speed,
            is_held: RwSignal::new(false),
            is_inspecting: RwSignal::new(false),
            beats_per_iteration,
            iterations: Memo::new(move |_| match is_cloud.get() {
                true => cloud::ITERATIONS,
                false => session.experiment.read().schedule.iterations(),
            }),
            played: Memo::new(move |_| beats.get() as usize / beats_per_iteration.get()),
            current: Memo::new(move |_| {
                let beat = (beats.get().ceil() as usize).saturating_sub(1);
                (beat / beats_per_iteration.get(), beat % beats_per_iteration.get())
            }),
            is_stepwise: Memo::new(move |_| {
                !is_playing.get()
                    || beats_a_second(speed.get(), beats.get(), beats_per_iteration.get())
                        <= STEPWISE_SPEED
            }),
            reduces_motion,
        };

        // While paused, sliders leave the clock alone, so that one can watch a single step change.
        on_change(
            move || session.experiment.get(),
            move || {
                if is_playing.get_untracked() {
                    player.restart()
                }
            },
        );
        on_change(move || player.iterations.get(), move || player.jump_to(beats.get_untracked()));
        // Other crowds leave from the start. A new scene also ends a pause.
        let scene = Memo::new(move |_| {
            let framing = &session.view.read().framing;
            let posterior = &session.experiment.read().posterior;
            (
                posterior.lab.clone(),
                posterior.data.clone(),
                is_cloud.get(),
                framing.lesson.clone(),
                framing.stop,
            )
        });
        let crowds = move || {
            let schedule = &session.experiment.read().schedule;
            (session.race.get(), schedule.seed, schedule.start.clone())
        };
        on_change(crowds, move || player.open());
        on_change(
            move || scene.get(),
            move || {
                player.is_inspecting.set(false);
                player.open();
            },
        );
        follow(
            move || player.is_moving.get(),
            move |runs| async move {
                if runs {
                    player.run_clock().await
                }
            },
        );
        player.open();
        provide_context(player);
        player
    }

    async fn run_clock(self) {
        let mut last = Instant::now();
        while self.goal.read_untracked().is_some() {
            next_frame().await;
            // After a spell in a hidden tab, carry on from where the viewer left.
            let seconds =
                std::mem::replace(&mut last, Instant::now()).elapsed().as_secs_f64().min(0.1);
            let Some(goal) = self.goal.get_untracked().map(|goal| goal.min(self.end())) else {
                break;
            };
            let speed = match (self.is_playing.get_untracked(), self.beats_a_second()) {
                (false, _) => SINGLE_STEP_SPEED,
                _ if self.is_held.get_untracked() => continue,
                (true, f64::INFINITY) => (self.end() / FLAT_OUT_SECONDS).max(3000.0),
                (true, speed) => speed,
            };
            let beats = (self.beats.get_untracked() + speed * seconds).min(goal);
            self.beats.set(beats);
            if beats == goal {
                self.is_playing.set(false);
                self.goal.set(None);
            }
        }
    }

    fn beats_a_second(self) -> f64 {
        beats_a_second(
            self.speed.get_untracked(),
            self.beats.get_untracked(),
            self.beats_per_iteration.get_untracked(),
        )
    }

    fn end(self) -> f64 {
        (self.iterations.get_untracked() * self.beats_per_iteration.get_untracked()) as f64
    }

    fn jump_to(self, beat: f64) {
        self.beats.set(beat.clamp(0.0, self.end()));
        if !self.is_playing.get_untracked() {
            self.goal.set(None);
        }
    }

    /// Stops playing, and plays just the beat that ends at `beat`.
    fn play_beat(self, beat: f64) {
        self.is_playing.set(false);
        self.is_inspecting.set(true);
        let beat = beat.min(self.end());
        self.beats.set((beat - 0.999).max(0.0));
        self.goal.set(Some(beat));
    }

    fn play(self) {
        if self.beats.get_untracked() >= self.end() {
            self.beats.set(0.0);
        }
        self.is_playing.set(true);
        self.goal.set(Some(f64::INFINITY));
    }

    /// A pause lets the step under way land.
    pub fn toggle(self) {
        self.is_inspecting.set(self.is_playing.get_untracked());
        if !self.is_playing.get_untracked() {
            return self.play();
        }
        self.is_playing.set(false);
        self.goal.set(Some(self.beats.get_untracked().ceil()));
    }

    pub fn step(self) {
        self.play_beat(self.beats.get_untracked().ceil() + 1.0);
    }

    pub fn step_back(self) {
        self.is_inspecting.set(true);
        self.is_playing.set(false);
        self.jump_to(self.beats.get_untracked().ceil() - 1.0);
    }

    pub fn restart(self) {
        self.jump_to(0.0);
    }

    /// Goes to the beginning of a new race, and plays it unless the viewer has paused.
    pub fn open(self) {
        if !self.reduces_motion.get_untracked() && !self.is_inspecting.get_untracked() {
            self.play();
        }
        let is_still = self.reduces_motion.get_untracked() && !self.is_playing.get_untracked();
        self.jump_to(if is_still {
            (STILL_ITERATION * self.beats_per_iteration.get_untracked()) as f64
        } else {
            0.0
        });
    }

    /// Stands at the first step, with its line and its density drawn and the point yet to move.
    pub fn poise(self) {
        self.is_playing.set(false);
        self.jump_to(BEFORE_SLIDING);
    }

    pub fn release_again(self) {
        self.restart();
        self.is_inspecting.set(false);
        self.play();
    }

    /// Iterations played, with the fraction of the one in progress.
    pub fn time(self) -> f64 {
        self.beats.get() / self.beats_per_iteration.get() as f64
    }

    /// Whether it plays too fast for a crowd to keep up, or to be seen.
    pub fn is_racing_ahead(self) -> bool {
        self.is_playing.get() && self.speed.get().is_some_and(|speed| SPEEDS[speed] > 100.0)
    }

    /// Plays one step of the present iteration again.
    pub fn show_step(self, step: usize) {
        let (iteration, _) = self.current.get_untracked();
        self.play_beat((iteration * self.beats_per_iteration.get_untracked() + step + 1) as f64);
    }

    pub fn change_speed(self, by: isize) {
        let now = self.beats_a_second();
        let place = SPEEDS.iter().rposition(|&speed| speed <= now).unwrap_or(0);
        self.speed.set(Some(place.saturating_add_signed(by).min(SPEEDS.len() - 1)));
    }

    /// The step to light for a sampler with `steps` of them. At speed, its last.
    pub fn lit_step(self, steps: usize) -> usize {
        if self.is_stepwise.get() { self.current.get().1.min(steps - 1) } else { steps - 1 }
    }

    /// Where a sampler with `steps` steps is now.
    pub fn moment(self, steps: usize) -> Moment {
        let (beats, (iteration, beat)) = (self.beats.get(), self.current.get());
        let elapsed = beats - (iteration * self.beats_per_iteration.get() + beat) as f64;
        // The line and its density appear first; then the point slides, easing in and out.
        let t = ((elapsed - BEFORE_SLIDING) / 0.7).clamp(0.0, 1.0);
        let is_landed = beat >= steps || (self.reduces_motion.get() && elapsed > BEFORE_SLIDING);
        Moment {
            iteration,
            step: beat.min(steps - 1),
            progress: if is_landed { 1.0 } else { t * t * (3.0 - 2.0 * t) },
        }
    }
}

fn beats_a_second(speed: Option<usize>, beats: f64, beats_per_iteration: usize) -> f64 {
    let later = (beats / beats_per_iteration as f64 - SLOW_ITERATIONS).max(0.0);
    let pace = (FIRST_PACE + PACE_GAIN * later).min(TOP_PACE);
    speed.map_or(pace * beats_per_iteration as f64, |speed| SPEEDS[speed])
}
