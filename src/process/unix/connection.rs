//! One live server process: a line of JSON to it, and a line back.

use serde_json::{Value as Json, json};

use super::child::{Child, Stop};
use super::folder::Folder;
use crate::interpreter::{Failure, FailureKind, Limits};

pub struct Connection {
    pub child: Child,
    /// Removed after the child has ended.
    _folder: Folder,
}

/// Why no reply came.
pub enum NoReply {
    Stopped(Stop),
    /// It answered with this line, which is no reply.
    Garbled(String),
}

impl Connection {
    pub fn new(child: Child, folder: Folder) -> Self {
        Self {
            child,
            _folder: folder,
        }
    }

    /// Runs empty code, with time enough to start up.
    pub fn greet(&mut self) -> Result<Json, NoReply> {
        self.request(&json!({"code": "", "stdin": ""}), Limits::default())
    }

    /// The answer to a question of the extended protocol, if the server knows the question.
    pub fn ask(&mut self, question: &str, about: Json) -> Result<Option<Json>, NoReply> {
        let request = json!({"code": "", "stdin": "", "ask": question, "about": about});
        let mut reply = self.request(&request, Limits::default())?;
        Ok(reply.get_mut("answer").map(Json::take))
    }

    pub fn request(&mut self, request: &Json, limits: Limits) -> Result<Json, NoReply> {
        let (mut start, mut searched) = (0, 0);
        let line = |output: &[u8]| {
            while let Some(length) = output[searched..].iter().position(|&it| it == b'\n') {
                searched += length + 1;
                if !output[start..searched].trim_ascii().is_empty() {
                    return Some(searched);
                }
                start = searched;
            }
            searched = output.len();
            None
        };
        let request = format!("{request}\n");
        let end =
            (self.child.exchange(request.as_bytes(), limits, line)).map_err(NoReply::Stopped)?;
        let line = String::from_utf8_lossy(&self.child.output[..end]).into_owned();
        self.child.output.drain(..end);
        let is_reply = |it: &Json| {
            ["output", "stack", "error"]
                .iter()
                .any(|key| it.get(key).is_some())
        };
        let reply = serde_json::from_str(&line).ok().filter(is_reply);
        reply.ok_or(NoReply::Garbled(line))
    }
}

impl From<NoReply> for Failure {
    fn from(broken: NoReply) -> Self {
        match broken {
            NoReply::Stopped(stop) => stop.into(),
            NoReply::Garbled(line) => {
                let line = line.trim();
                let start = &line[..line.floor_char_boundary(200)];
                let message = format!(
                    "the server's answer is no JSON object with \"output\", \"stack\" or \
                     \"error\": {start}"
                );
                Self::new(FailureKind::Crash, message)
            }
        }
    }
}
