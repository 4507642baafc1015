//! Sorts nodes into batches. Those of one batch are alike, so they are analysed once, and they are
//! independent given the rest, so they are drawn together.

use crate::language::{
    algebra::{PlacesRead, Rows, Term, Terms, Variables, at_row},
    graph::{Graph, Node, Plate},
};
use rustc_hash::FxHashMap;
use std::{collections::BTreeMap, sync::Arc};

pub struct Batch {
    /// With a row for each node.
    pub plate: Arc<Plate>,
    /// Batches of one colour are independent of each other too.
    pub colour: usize,
    pub factors: Vec<Factor>,
}

/// Those rows of a plate's log density that read some nodes, all in the same way. So each column of
/// unknowns in it belongs to those nodes wholly, or not at all.
#[derive(Clone)]
pub struct Factor {
    /// In the graph.
    pub plate: usize,
    pub variable: usize,
    pub log_density: Term,
    /// Which of the plate's rows it has.
    pub rows: Vec<u32>,
    /// For each row, the node that it reads. They are in order, and every node has some.
    pub members: Rows,
    /// How many of the node's unknowns a row reads.
    pub readings: usize,
}

/// Of some nodes of one variable.
pub fn batches(terms: &Terms, graph: &Graph, nodes: &[Node]) -> Vec<Batch> {
    let Some(&first) = nodes.first() else { return Vec::new() };
    let mut member_at = FxHashMap::default();
    for same_plate in
        Vec::from_iter(nodes.iter().zip(0..)).chunk_by(|(a, _), (b, _)| a.plate == b.plate)
    {
        let (&node, _) = same_plate[0];
        for places in graph.plate(node).places(terms) {
            member_at.extend(
                same_plate.iter().map(|&(node, member)| (places[node.row as usize], member)),
            );
        }
    }
    let places_read = PlacesRead::of_variables(Variables::only(graph.plate(first).variable));
    let readings = Readings::find(terms, graph, places_read.skipping_zeros(), &member_at);
    let of_members = Vec::from_iter(readings.contacts.chunk_by(|a, b| a.member == b.member));
    let mut colouring = Colouring::new(readings.site_count);
    let mut contacts_of = vec![&[][..]; nodes.len()];
    for contacts in of_members {
        contacts_of[contacts[0].member as usize] = contacts;
    }

    let mut classes = BTreeMap::<_, Vec<usize>>::new();
    for (member, contacts) in contacts_of.iter().enumerate() {
        let mut ways = Vec::from_iter(contacts.iter().map(|contact| contact.way));
        ways.dedup();
        classes
            .entry((colouring.take(contacts), nodes[member].plate, ways))
            .or_default()
            .push(member);
    }
    let batch = |((colour, _, _), members): (_, Vec<usize>)| {
        let plate = graph.plate(nodes[members[0]]);
        let rows = Vec::from_iter(members.iter().map(|&member| nodes[member].row));
        let factors = readings.factors(
            terms,
            graph,
            &Vec::from_iter(members.iter().map(|&member| contacts_of[member])),
        );
        Batch { plate: plate.take(terms, &rows).into(), colour, factors }
    };
    classes.into_iter().take_while(|_| !terms.is_full()).map(batch).collect()
}

/// For some unknowns that are to move as one.
pub fn joint_factors(terms: &Terms, graph: &Graph, places: &[u32]) -> Vec<Factor> {
    let variables = places.iter().map(|&place| graph.plate_at(place).variable).collect();
    let readings = Readings::find(
        terms,
        graph,
        PlacesRead::of_variables(variables),
        &places.iter().map(|&place| (place, 0)).collect(),
    );
    readings.factors(terms, graph, &[&readings.contacts])
}

/// A row of a density that reads a node.
#[derive(Clone, Copy)]
struct Contact {
    member: u32,
    /// Its place in [`Readings::ways`].
    way: u32,
    /// `None` for every row at once.
    row: Option<u32>,
    /// The row, numbered among those of all the plates.
    site: u32,
}

/// How a density reads a node: by which of its columns of places.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Way {
    plate: usize,
    columns: Vec<usize>,
}

#[derive(Default)]
struct Readings {
    /// By member, way and row.
    contacts: Vec<Contact>,
    ways: Vec<Way>,
    site_count: usize,
}

impl Readings {
    fn find(
        terms: &Terms,
        graph: &Graph,
        mut places_read: PlacesRead,
        member_at: &FxHashMap<u32, u32>,
    ) -> Self {
        let mut found = Self::default();
        let variables = places_read.variables;
        let mut numbers_of_ways = FxHashMap::<Way, u32>::default();
        let mut read = Vec::new();
        for (index, plate) in graph
            .plates
            .iter()
            .enumerate()
            .filter(|(_, plate)| terms.may_read(plate.log_density, variables))
        {
            let columns = places_read.by(terms, plate.log_density);
            let are_rows_the_same = columns.iter().all(|places| places.len() == 1);
            let rows = if are_rows_the_same { 1 } else { plate.rows };
            if !terms.spend(rows.saturating_mul(8 * columns.len())) {
                break;
            }
            for row in 0..rows {
                read.clear();
                let member_of = |(column, places): (usize, &Rows)| {
                    Some((*member_at.get(&at_row(places, row))?, column))
                };
                read.extend(columns.iter().enumerate().filter_map(member_of));
                read.sort_unstable();
                for same_member in read.chunk_by(|(a, _), (b, _)| a == b) {
                    let way = Way {
                        plate: index,
                        columns: same_member.iter().map(|&(_, column)| column).collect(),
                    };
                    let way = *numbers_of_ways.entry(way).or_insert_with_key(|way| {
                        found.ways.push(way.clone());
                        found.ways.len() as u32 - 1
                    });
                    let ((member, _), site) = (same_member[0], found.site_count as u32);
                    found.contacts.push(Contact {
                        member,
                        way,
                        row: (!are_rows_the_same).then_some(row as u32),
                        site,
                    });
                }
                found.site_count += 1;
            }
        }
        found.contacts.sort_unstable_by_key(|contact| (contact.member, contact.way, contact.site));
        found
    }

    /// From the contacts of each of a batch's nodes.
    fn factors(
        &self,
        terms: &Terms,
        graph: &Graph,
        contacts_of_members: &[&[Contact]],
    ) -> Vec<Factor> {
        let mut by_way = BTreeMap::<u32, (Vec<u32>, Vec<u32>)>::new();
        for (contacts, member) in contacts_of_members.iter().zip(0..) {
            for contact in *contacts {
                let (rows, members) = by_way.entry(contact.way).or_default();
                let plate = &graph.plates[self.ways[contact.way as usize].plate];
                rows.extend(contact.row.map_or(0..plate.rows as u32, |row| row..row + 1));
                members.resize(rows.len(), member);
            }
        }
        let factor = |(way, (rows, members)): (u32, (Vec<u32>, Vec<u32>))| {
            let Way { plate, ref columns } = self.ways[way as usize];
            let Plate { variable, log_density, .. } = *graph.plates[plate];
            let log_density = terms.take(log_density, &rows);
            Factor {
                plate,
                variable,
                log_density,
                rows,
                members: terms.listed(&members),
                readings: columns.len(),
            }
        };
        by_way.into_iter().map(factor).collect()
    }
}

/// Gives each node the first colour that no node which shares a row with it has.
struct Colouring {
    /// By site, a bit for each of the first colours. Past those, every node has a colour of its own.
    taken: Vec<u64>,
    last_own_colour: usize,
}

impl Colouring {
    fn new(site_count: usize) -> Self {
        Self { taken: vec![0; site_count], last_own_colour: u64::BITS as usize }
    }

    fn take(&mut self, contacts: &[Contact]) -> usize {
        let colour = contacts
            .iter()
            .fold(0, |taken, contact| taken | self.taken[contact.site as usize])
            .trailing_ones();
        if colour == u64::BITS {
            self.last_own_colour += 1;
            return self.last_own_colour;
        }
        for contact in contacts {
            self.taken[contact.site as usize] |= 1 << colour;
        }
        colour as usize
    }
}
