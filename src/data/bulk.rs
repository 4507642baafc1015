//! Serialises columns of numbers as blocks of bytes, for messages between the page and its
//! workers. Number by number, a long run's draws cost a quarter of what sampling them does.

use serde::{Deserialize, Deserializer, Serializer};

struct Block<'a>(&'a [f64]);

impl serde::Serialize for Block<'_> {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        to.serialize_bytes(bytemuck::cast_slice(self.0))
    }
}

pub fn serialize<S: Serializer>(columns: &[Vec<f64>], to: S) -> Result<S::Ok, S::Error> {
    to.collect_seq(columns.iter().map(|column| Block(column)))
}

pub fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<Vec<Vec<f64>>, D::Error> {
    Ok(Vec::<&[u8]>::deserialize(from)?.into_iter().map(bytemuck::pod_collect_to_vec).collect())
}
