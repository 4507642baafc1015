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

/// The same, for one column of numbers or of bytes.
pub mod column {
    use bytemuck::Pod;
    use serde::{Deserialize, Deserializer, Serializer};

    pub fn serialize<S: Serializer>(values: &[impl Pod], to: S) -> Result<S::Ok, S::Error> {
        to.serialize_bytes(bytemuck::cast_slice(values))
    }

    pub fn deserialize<'de, D: Deserializer<'de>, T: Pod>(from: D) -> Result<Vec<T>, D::Error> {
        <&[u8]>::deserialize(from).map(bytemuck::pod_collect_to_vec)
    }
}
