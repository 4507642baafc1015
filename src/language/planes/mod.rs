//! The planes of a model: pairs of nodes, read off a chain's state.

mod missing;

pub use missing::MissingPlane;

use super::{
    algebra::{Known, Term},
    fault::{Fault, Part},
    graph::{Element, Model, Plate, Standing, Unknown},
    monitors::find,
    program::{Machine, Reading, Writer},
    source::items,
    structures::layers::{Layer, Layers},
};
use crate::plot::Point;
use rustc_hash::FxHashSet;

const DENSITY: &str = "log density";

pub struct Axis {
    /// It has no comma, as a start's coordinate may not.
    pub id: String,
    pub label: String,
    handle: Handle,
    value: Term,
}

/// How a state is moved along an axis.
enum Handle {
    None,
    Unknown {
        place: u32,
        is_log: bool,
    },
    /// To add 1 to the axis, these are multiplied by e to this power.
    Size {
        places: Vec<u32>,
        power: f64,
        added_to: Option<usize>,
    },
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

    /// The relation whose added missing data it shows.
    pub fn missing_data(&self) -> Option<usize> {
        let [_, up] = &self.axes;
        if let Handle::Size { added_to, .. } = up.handle { added_to } else { None }
    }

    pub fn has_axis(&self, id: &str) -> bool {
        self.axes.iter().any(|axis| axis.id == id)
    }

    /// Has an axis read `wanted`, if its unknowns can take such values.
    pub fn set(&self, id: &str, wanted: f64, unknowns: &[Unknown], machine: &mut Machine) {
        let axis = usize::from(self.axes[0].id != id);
        match &self.axes[axis].handle {
            Handle::None => {}
            &Handle::Unknown { place, is_log } => {
                let Unknown { law, known, .. } = unknowns[place as usize];
                let value = if is_log { libm::exp(wanted) } else { wanted };
                let value = if known.has(Known::WHOLE) { value.round() } else { value };
                if known.allows(value) && law.has_free_elements() {
                    *machine.unknown(place) = value;
                }
            }
            Handle::Size { places, power, .. } => {
                let factor = libm::exp(power * (wanted - self.locate(machine)[axis]));
                places.iter().for_each(|&place| *machine.unknown(place) *= factor);
            }
        }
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
        let handle =
            model.place(element).map_or(Handle::None, |place| Handle::Unknown { place, is_log });
        Ok(Self { id: label.replace(',', ";"), label, handle, value })
    }

    fn named(model: &Model, item: &str) -> Result<Self, String> {
        let within = item.strip_prefix("log(").and_then(|rest| rest.strip_suffix(')'));
        Self::new(model, find(model, within.unwrap_or(item))?[0], within.is_some())
    }

    fn of_log_density(model: &Model) -> Self {
        let value = model.log_posterior();
        Self { id: DENSITY.into(), label: DENSITY.into(), handle: Handle::None, value }
    }

    pub fn is_of_missing_data(&self) -> bool {
        matches!(self.handle, Handle::Size { .. })
    }
}

/// The plane that was asked for; an effect against its scale and its location; that of the missing data;
/// and then pairs of the first unknowns.
pub fn choose(
    list: &str,
    model: &Model,
    layers: &Layers,
    missing: Option<[Axis; 2]>,
    warnings: &mut Vec<Fault>,
) -> Vec<[Axis; 2]> {
    let mut planes = Vec::new();
    match asked_for(list, model) {
        Ok(axes) => planes.extend(axes),
        Err(why) => {
            warnings.push(Fault::of(Part::Model, format!("Those axes cannot be drawn: {why}")))
        }
    }
    let add = |planes: &mut Vec<[Axis; 2]>, across: Element, up: Option<Element>, is_log: bool| {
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
        add(&mut planes, effect, scale, true);
        add(&mut planes, effect, scale, false);
        add(&mut planes, effect, location, false);
    }
    planes.extend(missing);
    let leading = leading(model);
    for pair in leading.windows(2).take(3) {
        add(&mut planes, pair[0], Some(pair[1]), false);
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
