//! The planes of a model: pairs of nodes, read off a chain's state.

use super::{
    algebra::{Known, Term},
    fault::{Fault, Part},
    graph::{Element, Model, Plate, Standing, Unknown},
    monitors::find,
    program::{Machine, Reading, Writer},
    rewrites::layers::{Layer, Layers},
    source::items,
};
use crate::plot::Point;
use rustc_hash::FxHashSet;

const DENSITY: &str = "log density";

pub struct Axis {
    /// It has no comma, as a start's coordinate may not.
    pub id: String,
    pub label: String,
    /// If it is an unknown.
    place: Option<u32>,
    is_log: bool,
    value: Term,
}

pub struct Plane {
    pub axes: [Axis; 2],
    reading: Reading,
}

impl Plane {
    pub fn write(axes: [Axis; 2], writer: &mut Writer) -> Self {
        Self { reading: writer.reading(&axes.each_ref().map(|axis| axis.value)), axes }
    }

    pub fn locate(&self, machine: &mut Machine) -> Point {
        machine.run(&self.reading.program);
        [0, 1].map(|axis| machine.get(self.reading.slots[axis], 0))
    }
}

impl Axis {
    /// Fails with why it cannot be drawn.
    pub fn new(model: &Model, element: Element, is_log: bool) -> Result<Self, String> {
        let name = model.name_of_element(element);
        let term = model.term(element).unwrap_or(Term::ZERO);
        let (label, value) =
            if is_log { (format!("log({name})"), model.terms.log(term)) } else { (name, term) };
        if model.terms.is_fixed(term) {
            return Err(format!("`{label}` is fixed."));
        }
        let known = model.terms.known(term);
        if is_log && (!known.has(Known::NOT_NEGATIVE) || known.has(Known::WHOLE)) {
            return Err(format!("`{label}` need not exist."));
        }
        Ok(Self { id: label.replace(',', ";"), label, place: model.place(element), is_log, value })
    }

    fn named(model: &Model, item: &str) -> Result<Self, String> {
        let within = item.strip_prefix("log(").and_then(|rest| rest.strip_suffix(')'));
        Self::new(model, find(model, within.unwrap_or(item))?[0], within.is_some())
    }

    fn of_log_density(model: &Model) -> Self {
        let value = model.log_posterior();
        Self { id: DENSITY.into(), label: DENSITY.into(), place: None, is_log: false, value }
    }

    /// The place to change, and its value, for this axis to read `reading`.
    pub fn setting(&self, unknowns: &[Unknown], reading: f64) -> Option<(usize, f64)> {
        let place = self.place? as usize;
        let Unknown { law, known, .. } = unknowns[place];
        let value = if self.is_log { libm::exp(reading) } else { reading };
        let value = if known.has(Known::WHOLE) { value.round() } else { value };
        (known.allows(value) && law.has_free_elements()).then_some((place, value))
    }
}

/// The plane that was asked for; then an effect against its scale and its location; then pairs of the first unknowns.
pub fn choose(
    list: &str,
    model: &Model,
    layers: &Layers,
    warnings: &mut Vec<Fault>,
) -> Vec<[Axis; 2]> {
    let mut planes = Vec::new();
    match asked_for(list, model) {
        Ok(axes) => planes.extend(axes),
        Err(why) => {
            warnings.push(Fault::of(Part::Model, format!("Those axes cannot be drawn: {why}")))
        }
    }
    let mut add = |across: Element, up: Option<Element>, is_log: bool| {
        if let (Ok(across), Some(Ok(up))) =
            (Axis::new(model, across, false), up.map(|up| Axis::new(model, up, is_log)))
            && !planes.iter().any(|[x, y]| x.id == across.id && y.id == up.id)
        {
            planes.push([across, up]);
        }
    };
    for layer in layers.iter().take(3) {
        let (effect, Parents { scale, location }) =
            (element_at(model, layer.places[0]), Parents::of(model, layers, layer));
        add(effect, scale, true);
        add(effect, scale, false);
        add(effect, location, false);
    }
    let leading = leading(model);
    for pair in leading.windows(2).take(3) {
        add(pair[0], Some(pair[1]), false);
    }
    // One unknown has no partner but its log density.
    if let [only] = leading[..] {
        let density = Axis::of_log_density(model);
        let partner = if model.terms.is_fixed(density.value) {
            Axis::new(model, only, false)
        } else {
            Ok(density)
        };
        if let (Ok(across), Ok(up)) = (Axis::new(model, only, false), partner) {
            planes.push([across, up]);
        }
    }
    planes
}

fn asked_for(list: &str, model: &Model) -> Result<Option<[Axis; 2]>, String> {
    let axes = items(list)
        .iter()
        .take(3)
        .map(|item| Axis::named(model, item))
        .collect::<Result<Vec<_>, _>>()?;
    if axes.is_empty() {
        return Ok(None);
    }
    axes.try_into().map(Some).map_err(|_| "they take two names, such as `mu,log(tau)`.".into())
}

/// The first element of the node that has a place.
fn element_at(model: &Model, place: u32) -> Element {
    let node = model.graph.node_at(place);
    let plate = model.graph.plate(node);
    let [first, _] = plate.elements[node.row as usize];
    Element { variable: plate.variable, index: first as usize }
}

/// For a layer's first node, the nearest continuous unknowns that set each, and are in no layer if that can be.
pub struct Parents {
    pub scale: Option<Element>,
    pub location: Option<Element>,
}

impl Parents {
    pub fn of(model: &Model, layers: &Layers, layer: &Layer) -> Self {
        const MOST_VISITS: usize = 1_000;
        let terms = &model.terms;
        let point = layer.plates[0].point(&model.terms);
        let nearest = |term: Term| {
            let mut places = terms.store().places_beneath(term.id()?, 0, MOST_VISITS);
            places.retain(|&place| !model.graph.plate_at(place).law.is_discrete());
            let outside_layers =
                places.iter().find(|&&place| !layers.has(model.graph.plate_at(place)));
            outside_layers.or(places.first()).map(|&place| element_at(model, place))
        };
        Self {
            scale: nearest(layer.form.scale(point).term),
            location: nearest(layer.form.location(point).term),
        }
    }
}

/// Some elements of every unknown variable: the continuous parameters first, in the order of the text.
pub fn leading(model: &Model) -> Vec<Element> {
    const MOST_OF_EACH: usize = 20;
    const MOST: usize = 200;
    let lateness = |plate: &Plate| {
        let variable = &model.variables[plate.variable];
        let is_predicted = plate.standing == Standing::Predicted;
        (
            [
                is_predicted,
                variable.is_in_data(),
                plate.law.is_discrete(),
                plate.law.is_multivariate(),
                variable.len() > 4,
            ],
            plate.relation,
        )
    };
    let mut plates = Vec::from_iter(
        model.graph.plates.iter().filter(|plate| plate.standing != Standing::Observed),
    );
    plates.sort_by_key(|plate| lateness(plate));
    let mut seen = FxHashSet::default();
    let variables =
        plates.into_iter().map(|plate| plate.variable).filter(|&variable| seen.insert(variable));
    let first_unknowns = |variable: usize| {
        let elements =
            (0..model.variables[variable].len()).map(move |index| Element { variable, index });
        elements.filter(|&element| model.place(element).is_some()).take(MOST_OF_EACH)
    };
    variables.flat_map(first_unknowns).take(MOST).collect()
}
