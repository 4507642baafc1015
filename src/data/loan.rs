//! Keeps a large table out of the page's messages: a worker is lent it once, and later jobs only
//! point to it. Otherwise each 50 ms batch of draws would cost the page a copy of the data.

use super::Table;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error};
use std::{cell::RefCell, sync::Arc};

const LEAST_CELLS: usize = 10_000;

thread_local! {
    /// While a job is being written: the table that it leaves out, once there is one.
    static LEFT_OUT: RefCell<Option<Option<Arc<Table>>>> = const { RefCell::new(None) };
    static BORROWED: RefCell<Option<Arc<Table>>> = const { RefCell::new(None) };
}

/// Runs `write`, and gives the table that its reader must have been lent.
pub fn leaving_out<T>(write: impl FnOnce() -> T) -> (T, Option<Arc<Table>>) {
    LEFT_OUT.set(Some(None));
    (write(), LEFT_OUT.take().flatten())
}

/// Replaces the table that was lent before.
pub fn borrow(table: Table) {
    BORROWED.set(Some(Arc::new(table)));
}

pub fn serialize<S: Serializer>(table: &Arc<Table>, to: S) -> Result<S::Ok, S::Error> {
    let is_large = table.rows() * table.columns.len() >= LEAST_CELLS;
    let is_lent = is_large
        && LEFT_OUT.with_borrow_mut(|job| {
            job.as_mut().is_some_and(|lent| Arc::ptr_eq(lent.get_or_insert(table.clone()), table))
        });
    (!is_lent).then_some(table).serialize(to)
}

pub fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<Arc<Table>, D::Error> {
    let table = Option::deserialize(from)?.or_else(|| BORROWED.with_borrow(Clone::clone));
    table.ok_or_else(|| D::Error::custom("the table was never lent"))
}

#[test]
fn a_large_table_is_left_out_of_a_job_and_of_nothing_else() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Message(#[serde(with = "self")] Arc<Table>);
    let of = |value| Message(Arc::new(Table::new([("y", vec![value; LEAST_CELLS])])));
    let job = (of(1.0), of(2.0));
    let write = || postcard::to_stdvec(&job).unwrap();
    let read = |bytes: &[u8]| postcard::from_bytes::<(Message, Message)>(bytes);

    let (short, lent) = leaving_out(write);
    assert!(short.len() < write().len() * 2 / 3);
    assert_eq!(read(&write()).unwrap(), job);
    assert!(read(&short).is_err());
    borrow((*lent.unwrap()).clone());
    assert_eq!(read(&short).unwrap(), job);
}
