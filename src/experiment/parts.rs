//! Which parts of the stage a view shows. A link that names its parts gets just those.

use super::{tab::Tab, view::View};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Parts {
    /// Nothing is left out.
    pub is_whole: bool,
    pub heading: bool,
    pub tabs: bool,
    pub playback: bool,
    /// Whether there is a row of cards. The next six are parts of a card.
    pub cards: bool,
    pub planes: bool,
    pub pictures: bool,
    pub steps: bool,
    pub traces: bool,
    /// The card's figure and verdict, with the rest in its menu.
    pub scores: bool,
    /// Every score, on the card itself.
    pub all_scores: bool,
    /// The column beside the cards.
    pub comparison: bool,
    /// A view other than the race.
    pub view: bool,
}

impl Parts {
    pub fn of(View { framing, tab, .. }: &View) -> Self {
        let (is_whole, plots) = (framing.only.is_empty(), framing.shows("plots"));
        let in_race = |id| framing.names(id) || (is_whole && tab.is_race());
        let draws = plots && (*tab == Tab::Draws || (is_whole && *tab == Tab::Pictures));
        let pictures = plots && *tab == Tab::Pictures;
        let needs_key =
            !tab.is_of_model() && (is_whole || !matches!(tab, Tab::Analysis(_) | Tab::Sweep));
        let has_own_cards = matches!(tab, Tab::Maths | Tab::Code | Tab::WorkingPrior);
        let is_asked_for = ["planes", "steps", "scores"].iter().any(|id| framing.names(id));
        Self {
            is_whole,
            // Results are never shown without their verdict.
            heading: framing.shows("heading") || (plots && *tab == Tab::Results),
            tabs: framing.shows("tabs"),
            playback: in_race("playback") || (is_whole && *tab == Tab::WorkingPrior),
            cards: is_asked_for || (needs_key && !has_own_cards),
            planes: framing.names("planes") || (in_race("planes") && !pictures),
            pictures,
            steps: in_race("steps"),
            traces: draws && framing.shows_panel("Trace"),
            scores: framing.shows("scores"),
            all_scores: framing.names("scores"),
            comparison: draws || (plots && *tab == Tab::Cloud),
            view: plots && !tab.is_race(),
        }
    }

    /// Whether the cards hold any plot. If not, they are only the key to the others.
    pub fn has_plots(self) -> bool {
        self.planes || self.pictures || self.traces
    }

    /// Whether anything in view follows the playback.
    pub fn moves(self) -> bool {
        self.playback || self.steps || self.has_plots()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::experiment::link::Page;

    fn parts(query: &str) -> Parts {
        Parts::of(&Page::from_link(&format!("#/missing-normal?{query}")).0.view)
    }

    #[test]
    fn a_released_link_gets_the_parts_that_it_names() {
        let Parts { planes, traces, comparison, view, .. } = parts("");
        assert!(planes && traces && comparison && !view);
        let Parts { planes, steps, traces, comparison, .. } = parts("only=planes,playback");
        assert!(planes && !steps && !traces && !comparison);
        let Parts { planes, traces, comparison, .. } = parts("only=plots&panels=auto");
        assert!(!planes && !traces && comparison);
        let Parts { planes, all_scores, view, .. } = parts("tab=em&only=planes,scores,plots");
        assert!(planes && all_scores && view);
        let Parts { cards, view, .. } = parts("tab=ip&only=plots");
        assert!(!cards && view);
        let Parts { pictures, planes, traces, .. } = parts("tab=pictures&only=playback,plots");
        assert!(pictures && !planes && !traces);
    }
}
