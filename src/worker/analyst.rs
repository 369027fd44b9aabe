//! The worker for everything but the plan itself. It is large, and is loaded only when it is needed.

use super::Desk;
use crate::formats::{self, Refusal};
use crate::scenario::Scenario;
use base64::prelude::{BASE64_STANDARD, Engine};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Job {
    ReadFile(Bytes),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Reply {
    Scenario(Scenario),
    Refused(Refusal),
}

/// Bytes as Base64, since a JSON list of numbers would be four times their size.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Bytes(String);

impl Bytes {
    pub fn pack(bytes: &[u8]) -> Self {
        Self(BASE64_STANDARD.encode(bytes))
    }

    pub fn unpack(&self) -> Vec<u8> {
        BASE64_STANDARD.decode(&self.0).unwrap_or_default()
    }
}

impl super::Job for Job {
    type Reply = Reply;
    const WORKER: &'static str = "analyst";

    async fn run(self, desk: Desk<Reply>) {
        match self {
            Job::ReadFile(bytes) => {
                (desk.send)(formats::read(&bytes.unpack()).map_or_else(Reply::Refused, Reply::Scenario))
            }
        }
    }
}
