//! Work done off the main thread. A worker turns a job into its output, and keeps nothing that
//! affects results.

pub mod file_jobs;
pub mod jobs;
mod pool;

pub use pool::{Priority, on_failure, on_progress, use_second_module};

use crate::{data::loan, engine::Refusal};
use js_sys::{Array, Uint8Array};
use serde::{Serialize, de::DeserializeOwned};
use std::any::type_name;
use wasm_bindgen::prelude::*;
use web_sys::{DedicatedWorkerGlobalScope, MessageEvent};

/// Names the one message that is no job, and gets no reply.
const LOAN: &str = "loan";

pub trait Job: Serialize + DeserializeOwned + 'static {
    type Output: Serialize + DeserializeOwned;

    fn work(self) -> Result<Self::Output, Refusal>;

    /// Has a worker do the job. Dropping the future cancels it.
    async fn run(self, priority: Priority) -> Result<Self::Output, Refusal> {
        let is_first = jobs::FIRST_KINDS.iter().any(|kind| (kind.name)() == type_name::<Self>());
        if !is_first && priority != Priority::Files && !use_second_module().await {
            return Err(Refusal::of_data(
                "Part of Mixwell could not be fetched. Check the network, and try again.",
            ));
        }
        let (request, table) = loan::leaving_out(|| encode(&(type_name::<Self>(), self)));
        decode(&pool::submit(request, table, priority).await?)
    }
}

/// A type of job, as the worker knows it.
pub struct Kind {
    name: fn() -> &'static str,
    serve: fn(&[u8]) -> Vec<u8>,
}

impl Kind {
    const fn of<J: Job>() -> Self {
        Self { name: type_name::<J>, serve: |job| encode(&decode::<J>(job).work()) }
    }
}

fn encode(value: &impl Serialize) -> Vec<u8> {
    postcard::to_stdvec(value).expect("messages are plain data")
}

fn decode<T: DeserializeOwned>(bytes: &[u8]) -> T {
    postcard::from_bytes(bytes).expect("this module wrote the message")
}

/// The bytes as a message, and the list that hands its memory over without another copy.
fn transferable(bytes: &[u8]) -> (Uint8Array, Array) {
    let message = Uint8Array::from(bytes);
    let transfer = Array::of1(&message.buffer());
    (message, transfer)
}

/// A message's bytes. Its buffer is freed at once, where a browser can: a worker may not collect
/// its garbage for many minutes.
fn received(message: Uint8Array) -> Vec<u8> {
    let bytes = message.to_vec();
    _ = message.buffer().transfer_with_length(0);
    bytes
}

/// The worker's side.
pub fn serve(kinds: &'static [&[Kind]]) {
    let scope: DedicatedWorkerGlobalScope = js_sys::global().unchecked_into();
    let replies = scope.clone();
    let answer = Closure::<dyn Fn(MessageEvent)>::new(move |event: MessageEvent| {
        let request = received(event.data().unchecked_into());
        let (name, job) =
            postcard::take_from_bytes::<&str>(&request).expect("a job names its kind");
        if name == LOAN {
            return loan::borrow(decode(job));
        }
        let kind = kinds
            .iter()
            .copied()
            .flatten()
            .find(|kind| (kind.name)() == name)
            .expect("every job is in a list");
        let (reply, transfer) = transferable(&(kind.serve)(job));
        replies.post_message_with_transfer(&reply, &transfer).unwrap_throw();
    });
    scope.set_onmessage(Some(answer.into_js_value().unchecked_ref()));
}

/// From a worker: a number is the share of its job that is done, and a text is why it is failing.
pub fn tell_page(news: &JsValue) {
    let _ = js_sys::global().unchecked_into::<DedicatedWorkerGlobalScope>().post_message(news);
}

fn report(share: f64) {
    tell_page(&share.into());
}
