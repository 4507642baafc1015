//! Two copies of a lesson: whether they are one lesson, and which answers to one apply to the other.
//! Stops, questions and choices are matched by their words, never by their places alone.

use super::{
    lesson::{Lesson, Stop, sections},
    markup,
    question::{Choice, Question},
    work::{Answers, Progress, SKIPPED},
};
use pulldown_cmark::HeadingLevel;
use std::collections::BTreeSet;

/// The share of words in common from which two passages are one, reworded.
const ALIKE: f64 = 0.6;
/// How far a stop or a question is looked for, so that a long file takes no great time.
const FURTHEST_MOVE: usize = 30;

type Words = BTreeSet<String>;

fn words(text: &str) -> Words {
    let words = text.split(|letter: char| !letter.is_alphanumeric());
    words.filter(|word| !word.is_empty()).map(str::to_lowercase).collect()
}

/// Dice's coefficient.
fn likeness(a: &Words, b: &Words) -> f64 {
    match a.len() + b.len() {
        0 => 1.0,
        total => 2.0 * a.intersection(b).count() as f64 / total as f64,
    }
}

/// For each of `old` places, the one of `new` that it has become. The best matches choose first, and the nearest of equals.
fn pair_up(old: usize, new: usize, score: impl Fn(usize, usize) -> f64) -> Vec<Option<usize>> {
    let near = |from: usize| from.saturating_sub(FURTHEST_MOVE)..new.min(from + FURTHEST_MOVE);
    let pairs = (0..old).flat_map(|from| near(from).map(move |to| (from, to)));
    let mut scored = Vec::from_iter(pairs.map(|(from, to)| (score(from, to), from, to)));
    scored.retain(|&(score, ..)| score >= ALIKE);
    scored.sort_by_key(|&(_, from, to)| from.abs_diff(to));
    scored.sort_by(|(a, ..), (b, ..)| b.total_cmp(a));
    let (mut places, mut is_taken) = (vec![None; old], vec![false; new]);
    for (_, from, to) in scored {
        if places[from].is_none() && !is_taken[to] {
            (places[from], is_taken[to]) = (Some(to), true);
        }
    }
    places
}

impl Stop<'_> {
    /// Those that a students' copy has too.
    fn words(&self) -> Words {
        let (opening, parts) = sections(self.body.clone(), HeadingLevel::H3);
        let parts = parts.into_iter().filter(|(heading, _)| !heading.eq_ignore_ascii_case("why"));
        let events = opening.into_iter().chain(parts.flat_map(|(_, body)| body));
        let texts = events.map(|event| markup::plain(&[event])).chain([self.title.clone()]);
        words(&Vec::from_iter(texts).join(" "))
    }
}

impl Question {
    fn words(&self) -> Words {
        let choices = self.choices.iter().map(|choice| choice.text.as_str());
        words(&Vec::from_iter(choices.chain([&*self.prompt])).join(" "))
    }

    fn asks_as(&self, other: &Question) -> bool {
        self.prompt == other.prompt || is_respelt(&self.prompt, &other.prompt)
    }

    /// What a choice of `old` has become.
    fn counterpart(&self, old: &Question, chosen: &Choice) -> Option<&Choice> {
        let place = old.choices.iter().position(|choice| choice.number == chosen.number)?;
        let mut in_order = self.choices.get(place).into_iter().chain(&self.choices);
        let is_new = |choice: &&Choice| old.choices.iter().all(|other| other.text != choice.text);
        let new = Vec::from_iter(self.choices.iter().filter(is_new));
        let are_keyed = self.has_answer() && old.has_answer();
        let is_the_one_reworded =
            are_keyed && new.len() == 1 && self.choices.len() == old.choices.len();
        let is_reworded = |choice: &&Choice| {
            is_respelt(&chosen.text, &choice.text)
                || (is_the_one_reworded && choice.is_right == chosen.is_right)
        };
        let choice = in_order
            .find(|choice| choice.text == chosen.text)
            .or_else(|| new.iter().copied().find(is_reworded))?;
        // One word can turn a question round. So under other words, an answer that may have been right is never made wrong.
        let may_have_been_right = chosen.is_right || !old.has_answer();
        (self.asks_as(old) || (self.has_answer() && choice.is_right == may_have_been_right))
            .then_some(choice)
    }
}

/// For each of `old`, the one of `new` that it has become. A reworded one is found only if no other could be meant.
fn pair_questions(old: &[Question], new: &[Question]) -> Vec<Option<usize>> {
    let [from, to] =
        [old, new].map(|questions| Vec::from_iter(questions.iter().map(Question::words)));
    let score = |a: usize, b: usize| {
        if old[a].asks_as(&new[b]) { ALIKE + likeness(&from[a], &to[b]) } else { 0.0 }
    };
    let mut places = pair_up(old.len(), new.len(), score);
    let unplaced = Vec::from_iter((0..old.len()).filter(|&a| places[a].is_none()));
    let free = Vec::from_iter((0..new.len()).filter(|&b| !places.contains(&Some(b))));
    if let (&[a], &[b]) = (&unplaced[..], &free[..])
        && likeness(&from[a], &to[b]) >= ALIKE
    {
        places[a] = Some(b);
    }
    places
}

/// Whether one letter of a word has been put right. A sign, a digit or a symbol is no spelling.
fn is_respelt(old: &str, new: &str) -> bool {
    let is_word = |word: &str| word.len() > 3 && word.chars().all(char::is_alphabetic);
    let [old, new] = [old, new].map(|text| Vec::from_iter(text.split([' ', ',', '.', '?', ':'])));
    match Vec::from_iter(old.iter().zip(&new).filter(|(a, b)| a != b))[..] {
        [(a, b)] => {
            old.len() == new.len() && is_word(a) && is_word(b) && strsim::osa_distance(a, b) == 1
        }
        _ => false,
    }
}

impl Lesson<'_> {
    /// Under one title, half of their stops must be alike; under two, all must be the same.
    pub fn is_copy_of(&self, other: &Lesson) -> bool {
        let [ours, theirs] = [self, other].map(Lesson::stops_words);
        if self.title != other.title {
            return ours == theirs && self.stages().eq(other.stages());
        }
        let places = pair_up(ours.len(), theirs.len(), |a, b| likeness(&ours[a], &theirs[b]));
        2 * places.iter().flatten().count() >= ours.len().min(theirs.len())
    }

    fn stops_words(&self) -> Vec<Words> {
        self.stops.iter().map(Stop::words).collect()
    }

    fn stages(&self) -> impl Iterator<Item = &str> {
        self.stops.iter().map(|stop| stop.experiment.as_str())
    }

    /// Adds to `progress` the answers to an `old` copy that apply to this one, and says which do not.
    pub fn carry_over(
        &self,
        old: &Lesson,
        answered: &Progress,
        progress: &mut Progress,
    ) -> Vec<String> {
        let [from, to] = [old, self].map(Lesson::stops_words);
        let places = pair_up(from.len(), to.len(), |a, b| {
            likeness(&from[a], &to[b])
                + if old.stops[a].title == self.stops[b].title { ALIKE } else { 0.0 }
        });
        let mut lost = Vec::new();
        for ((number, stop), place) in (1..).zip(&old.stops).zip(places) {
            let Some(answers) = answered.get(&number) else { continue };
            let left = match place {
                Some(place) => self.stops[place].carry_over(
                    stop,
                    answers,
                    progress.entry(place + 1).or_default(),
                ),
                None => {
                    let sentence = (!answers.reasoning.is_empty()).then(|| sentence(answers));
                    Stop::default()
                        .carry_over(stop, answers, &mut Answers::default())
                        .into_iter()
                        .chain(sentence)
                        .collect()
                }
            };
            lost.extend(
                left.into_iter()
                    .map(|what| format!("at “{}”, {what} no longer applies", stop.title)),
            );
        }
        lost
    }
}

impl Stop<'_> {
    /// Fills the gaps in `answers`, and names what has no place there.
    fn carry_over(&self, old: &Stop, given: &Answers, answers: &mut Answers) -> Vec<String> {
        let mut lost = Vec::new();
        let [asked, questions] = [old, self].map(Stop::questions);
        let places = pair_questions(&asked, &questions);
        for (old, place) in asked.iter().zip(&places) {
            let Some(chosen) = old.chosen(given) else { continue };
            let question = place.map(|place| &questions[place]);
            match question.and_then(|question| question.counterpart(old, chosen)) {
                _ if question.is_some_and(|question| question.chosen(answers).is_some()) => {}
                Some(choice) => _ = answers.predictions.insert(choice.number),
                None => lost.push(prediction(old, chosen)),
            }
        }
        if given.predictions.contains(&SKIPPED)
            && places.iter().flatten().count() == questions.len()
        {
            answers.predictions.insert(SKIPPED);
        }

        // A solution is a link, which is run again, so it may be tried on a task that has changed.
        let [set, tasks] = [old, self].map(Stop::tasks);
        let places =
            pair_up(set.len(), tasks.len(), |a, b| ALIKE + f64::from(set[a].goal == tasks[b].goal));
        for (number, place) in (1..).zip(places) {
            let Some(solution) = given.tasks.get(&number) else { continue };
            match place.map(|place| answers.tasks.entry(place + 1).or_default()) {
                Some(kept) if kept.link.is_empty() => {
                    kept.link = solution.link.clone();
                    kept.was_shown |= solution.was_shown;
                }
                None if !solution.link.is_empty() => lost.push("the solved task".into()),
                _ => {}
            }
        }
        if answers.reasoning.is_empty() {
            answers.reasoning = given.reasoning.clone();
        }
        if !answers.reasoning.contains(&given.reasoning) {
            lost.push(sentence(given));
        }
        lost
    }
}

fn sentence(answers: &Answers) -> String {
    format!("the sentence “{}”", answers.reasoning)
}

fn prediction(question: &Question, chosen: &Choice) -> String {
    match &*question.prompt {
        "" => format!("the prediction “{}”", chosen.text),
        prompt => format!("the prediction “{}”, made for “{prompt}”,", chosen.text),
    }
}
