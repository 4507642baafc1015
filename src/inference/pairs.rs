//! Nodes against each other, two by two.

use super::digest::Digest;
use crate::{
    engine::{Role, analysis::Panel},
    language::source::items,
    math::{covariance, spaced, variance},
    plot::{
        Point,
        axis::{Axis, Span, Tick, Ticks},
        figure::{Align, Figure, Glyph, Ink, Mark, Series, Shape},
        number::fixed,
        readout::Readout,
    },
    run::standing::Standing,
};

const MOST_PAIRED: usize = 6;
/// The tightest pair is looked for among so many nodes, single ones first.
const MOST_SEARCHED: usize = 200;
const POINTS: usize = 1_000;

struct Column<'a> {
    node: &'a Digest,
    draws: Vec<f64>,
    sd: f64,
}

impl<'a> Column<'a> {
    /// `None` for a node that does not vary, or is not finite.
    fn of(node: &'a Digest) -> Option<Self> {
        let draws = spaced(&node.sample.concat(), POINTS);
        let sd = if draws.len() > 2 { variance(&draws).sqrt() } else { 0.0 };
        (sd > 0.0 && sd.is_finite() && node.standing() != Standing::NotFinite).then_some(Self {
            node,
            draws,
            sd,
        })
    }

    fn correlation(&self, other: &Self) -> f64 {
        covariance(&self.draws, &other.draws) / self.sd / other.sd
    }

    fn against(&self, up: &Self) -> Vec<Point> {
        self.draws.iter().zip(&up.draws).map(|(&x, &y)| [x, y]).collect()
    }
}

/// A plot, and the ids of the nodes in it.
#[derive(Default)]
pub struct Pairs {
    pub panel: Option<Panel>,
    pub ids: Vec<String>,
}

impl Pairs {
    /// `wanted` lists nodes or whole arrays. With fewer than two, the most correlated make up the pair.
    pub fn of(nodes: &[&Digest], wanted: &str, problems: &mut Vec<String>) -> Self {
        let mut columns = Vec::<Column>::new();
        for item in items(wanted) {
            let is_named = |node: &&&Digest| {
                [&node.quantity.id, node.quantity.variable(), node.label()]
                    .iter()
                    .any(|name| name.replace(' ', "") == item)
            };
            let found =
                Vec::from_iter(nodes.iter().filter(is_named).filter_map(|node| Column::of(node)));
            if found.is_empty() {
                problems.push(format!(
                    "“{item}” is no watched node that varies, so it is not in the pairs."
                ));
            }
            for column in found {
                if columns.len() <= MOST_PAIRED
                    && !columns.iter().any(|other| std::ptr::eq(other.node, column.node))
                {
                    columns.push(column);
                }
            }
        }
        if columns.len() > MOST_PAIRED {
            problems.push(format!("Only the first {MOST_PAIRED} nodes are paired."));
            columns.truncate(MOST_PAIRED);
        }
        let title = if columns.is_empty() { "The tightest pair" } else { "Pairs" };
        if columns.len() < 2 {
            columns = tightest(nodes, columns.pop());
        }
        let panel = match &columns[..] {
            [] => None,
            [across, up] => Some(Panel::plot(title, scatter(across, up))),
            _ => Some(Panel::plot(title, grid(&columns))),
        };
        Self { panel, ids: columns.iter().map(|column| column.node.quantity.id.clone()).collect() }
    }
}

/// A function of a parameter follows it closely, and teaches nothing by that. So parameters go first.
fn tightest<'a>(nodes: &[&'a Digest], given: Option<Column<'a>>) -> Vec<Column<'a>> {
    let is_given =
        |node: &Digest| given.as_ref().is_some_and(|given| std::ptr::eq(given.node, node));
    // Stan's own columns end in "__".
    let is_candidate =
        |node: &&Digest| !node.is_discrete && !node.quantity.id.ends_with("__") && !is_given(node);
    let mut candidates = Vec::from_iter(nodes.iter().copied().filter(is_candidate));
    if candidates.iter().filter(|node| node.quantity.role == Role::Parameter).count() >= 2 {
        candidates.retain(|node| node.quantity.role == Role::Parameter);
    }
    let firsts = if given.is_some() { 1 } else { MOST_SEARCHED };
    let candidates = candidates.into_iter().filter_map(Column::of).take(MOST_SEARCHED);
    let mut columns = Vec::from_iter(given.into_iter().chain(candidates));
    let pairs =
        (0..columns.len().min(firsts)).flat_map(|a| (a + 1..columns.len()).map(move |b| [a, b]));
    let scored = pairs.map(|[a, b]| (columns[a].correlation(&columns[b]).abs(), [a, b]));
    // A node that is another over again, as in a symmetric matrix, makes no pair.
    let scored = scored.filter(|&(tightness, _)| tightness < 1.0 - 1e-9);
    let Some((_, [a, b])) = scored.max_by(|(one, _), (other, _)| one.total_cmp(other)) else {
        return Vec::new();
    };
    let up = columns.swap_remove(b);
    vec![columns.swap_remove(a), up]
}

fn in_words(across: &Column, up: &Column) -> String {
    let r = fixed(across.correlation(up), 2);
    format!("{} against {}, with a correlation of {r}.", up.node.label(), across.node.label())
}

fn dots(points: Vec<Point>, size: f64) -> Mark {
    Shape::Dots(points, Glyph::Circle).inked(Ink::Text).size(size).opacity(0.3)
}

fn scatter(across: &Column, up: &Column) -> Figure {
    let points = across.against(up);
    let mut figure =
        Figure::around([across.node.label(), up.node.label()], &points, in_words(across, up));
    figure.marks.push(dots(points, 1.4));
    figure.add_key(0, &format!("r = {}", fixed(across.correlation(up), 2)));
    figure
}

/// The lower triangle of a table of scatters, each on its own scales.
fn grid(columns: &[Column]) -> Figure {
    let side = columns.len() - 1;
    let tick =
        |at: usize, column: &Column| Tick { at: at as f64 + 0.5, text: column.node.label().into() };
    let axis = |ticks| Axis::new("", Span::new(0.0, side as f64)).with_ticks(Ticks::Given(ticks));
    let mut figure = Figure::new(
        axis((0..side).map(|place| tick(place, &columns[place])).collect()),
        axis((1..=side).map(|place| tick(side - place, &columns[place])).collect()),
        "",
    );
    let mut notes = Vec::new();
    for (row, up) in columns.iter().enumerate() {
        for (place, across) in columns[..row].iter().enumerate() {
            let [left, bottom] = [place as f64, (side - row) as f64];
            let [width, height] = [across, up]
                .map(|column| Span::covering(column.draws.iter().copied()).padded(0.08));
            let in_cell = |[x, y]: Point| [left + width.fraction(x), bottom + height.fraction(y)];
            let cell = Shape::rectangle([left + 0.02, bottom + 0.02], [left + 0.98, bottom + 0.98]);
            let r = fixed(across.correlation(up), 2);
            figure.marks.extend([
                cell.inked(Ink::Muted).opacity(0.06),
                dots(across.against(up).into_iter().map(in_cell).collect(), 0.8),
                Shape::label([left + 1.0, bottom + 1.0], r, Align::End, [-0.3, -0.8])
                    .inked(Ink::Series(Series::BLUE)),
            ]);
            notes.push(([left + 0.5, bottom + 0.5], in_words(across, up)));
        }
    }
    figure.description = Vec::from_iter(notes.iter().map(|(_, words)| words.as_str())).join(" ");
    figure.readout = Readout::Notes(notes);
    figure
}
