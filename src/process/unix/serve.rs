//! `--serve`: live processes that answer lines of JSON, each lent to one session at a time.

use std::sync::{Mutex, OnceLock};
use std::time::{Duration, Instant};

use serde_json::{Value as Json, json};

use super::child::{Child, Stop, Wiring};
use super::command::CommandLine;
use super::connection::{Connection, NoReply};
use crate::dialect::Literals;
use crate::interpreter::wire::{self, Description};
use crate::interpreter::{
    Answer, Builtin, Conventions, Failure, FailureKind, Interpreter, Limits, Session, Settings,
    Type, Value,
};
use crate::sync::lock;

/// Extra time for a server that enforces our limits itself, so that it can report the timeout.
const SLACK: Duration = Duration::from_secs(2);

pub struct Server {
    command: CommandLine,
    literals: Literals,
    protocol: OnceLock<Result<Protocol, Failure>>,
    idle: Mutex<Vec<Connection>>,
}

/// How much of the protocol a server knows.
enum Protocol {
    /// It dies on empty code.
    DiesOnEmptyCode,
    Plain,
    Extended(Box<Description>),
}

impl Server {
    pub fn new(command: CommandLine) -> Self {
        Self {
            literals: command.program.surroundings.literals_or(None),
            command,
            protocol: OnceLock::new(),
            idle: Mutex::default(),
        }
    }

    fn protocol(&self) -> Result<&Protocol, Failure> {
        let protocol = self.protocol.get_or_init(|| self.introduce());
        protocol.as_ref().map_err(Failure::clone)
    }

    fn description(&self) -> Option<&Description> {
        match self.protocol().ok()? {
            Protocol::Extended(description) => Some(description),
            Protocol::DiesOnEmptyCode | Protocol::Plain => None,
        }
    }

    /// Runs empty code. That shows whether the server starts, and lets it offer the extensions.
    fn introduce(&self) -> Result<Protocol, Failure> {
        let started = Instant::now();
        let mut connection = self.spawn()?;
        let reply = match connection.greet() {
            Ok(reply) => reply,
            Err(NoReply::Stopped(Stop::Exited(_))) if self.stays_up(started.elapsed())? => {
                return Ok(Protocol::DiesOnEmptyCode);
            }
            Err(broken) => return Err(self.refusal(broken, connection)),
        };
        let offered = reply["extensions"] == wire::EXTENSIONS;
        let described = offered
            .then(|| connection.ask("describe", Json::Null))
            .transpose();
        let described =
            described.map_err(|broken| self.command.unstartable(Failure::from(broken)))?;
        lock(&self.idle).push(connection);
        let description = described
            .flatten()
            .and_then(|it| Description::from_json(&it));
        Ok(description.map_or(Protocol::Plain, |it| Protocol::Extended(it.into())))
    }

    fn refusal(&self, broken: NoReply, mut connection: Connection) -> Failure {
        let said = connection.child.take_diagnostics();
        self.command
            .unstartable(format!("{}\n{said}", Failure::from(broken)).trim_end())
    }

    /// Whether a server that died within `time` did so only because it cannot bear empty code.
    fn stays_up(&self, time: Duration) -> Result<bool, Failure> {
        let limits = Limits {
            time: Some(time * 3 + Duration::from_millis(200)),
            ..Limits::default()
        };
        let waited = self.spawn()?.child.exchange(&[], limits, |_| None::<()>);
        Ok(matches!(waited, Err(Stop::TimedOut(_))))
    }

    /// An idle process, or a new one that has finished starting, so that start-up does not count
    /// against an example's time limit.
    fn connect(&self) -> Result<Connection, Failure> {
        let protocol = self.protocol()?;
        if let Some(connection) = lock(&self.idle).pop() {
            return Ok(connection);
        }
        let mut connection = self.spawn()?;
        if !matches!(protocol, Protocol::DiesOnEmptyCode)
            && let Err(broken) = connection.greet()
        {
            return Err(self.refusal(broken, connection));
        }
        Ok(connection)
    }

    fn spawn(&self) -> Result<Connection, Failure> {
        let folder = self.command.folder()?;
        let command = self.command.build(&[], &folder, |_| None)?;
        let child = Child::spawn(command, Wiring::default());
        let child = child.map_err(|error| self.command.unstartable(error))?;
        Ok(Connection::new(child, folder))
    }

    /// The answer to a question about the language, if the server takes such questions.
    fn ask(&self, question: &str, about: Json) -> Option<Json> {
        self.description()?;
        let mut connection = self.connect().ok()?;
        let answer = connection.ask(question, about).ok()?;
        lock(&self.idle).push(connection);
        answer
    }
}

impl Interpreter for Server {
    fn start(&self, settings: &Settings) -> Result<Box<dyn Session + '_>, Failure> {
        let mut session = ServerSession {
            server: self,
            settings: settings.clone(),
            connection: None,
            continues: false,
            stack: None,
        };
        session.begin()?;
        Ok(Box::new(session))
    }

    fn name(&self) -> Option<&str> {
        let stated = self.command.program.surroundings.language.as_deref();
        stated.or_else(|| self.description()?.name.as_deref())
    }

    fn builtins(&self) -> Option<Vec<Builtin>> {
        self.description()?.builtins.clone()
    }

    fn is_syntax(&self, name: &str) -> bool {
        self.ask("is_syntax", name.into()) == Some(true.into())
    }

    fn builtin_name(&self, name: &str) -> String {
        let answer = self.ask("builtin_name", name.into());
        (answer.as_ref().and_then(Json::as_str).unwrap_or(name)).to_owned()
    }

    fn write_value(&self, value: &Value) -> Option<String> {
        match self.ask("write_value", wire::value_to_json(value)) {
            Some(code) => code.as_str().map(str::to_owned),
            None => self.literals.write(value),
        }
    }

    fn program(&self, pieces: &[&str]) -> String {
        match self.ask("program", pieces.into()) {
            Some(Json::String(program)) => program,
            _ => pieces.join(" "),
        }
    }

    fn type_named(&self, word: &str) -> Option<Type> {
        let stated = self.command.program.surroundings.types.get(word).cloned();
        stated.or_else(|| wire::type_from_json(&self.ask("type_named", word.into())?))
    }

    fn same_written(&self, expected: &str, actual: &str) -> bool {
        self.ask("same_written", json!([expected, actual])) == Some(true.into())
    }

    fn conventions(&self) -> Conventions {
        let plain = self
            .command
            .program
            .surroundings
            .conventions(Some(&self.literals));
        let Some(description) = self.description() else {
            return plain;
        };
        Conventions {
            is_slow: true,
            reaches_the_system: !description.is_confined,
            call: plain.call,
            largest: plain.largest,
            string_length: plain
                .string_length
                .or(description.conventions.string_length),
            dup: plain.dup.or(description.conventions.dup.clone()),
            swap: plain.swap.or(description.conventions.swap.clone()),
            has_templates: self
                .ask("write_value", wire::value_to_json(&Value::Int(1)))
                .is_none(),
            ..description.conventions.clone()
        }
    }
}

struct ServerSession<'a> {
    server: &'a Server,
    settings: Settings,
    /// Absent after the process has ended.
    connection: Option<Connection>,
    /// The process holds this session's state.
    continues: bool,
    /// As of the last answer.
    stack: Option<Vec<String>>,
}

impl ServerSession<'_> {
    fn begin(&mut self) -> Result<(), Failure> {
        let command = &self.server.command;
        (self.connection, self.continues) = (Some(self.server.connect()?), false);
        let setup = command.program.surroundings.setup.as_deref();
        match setup.and_then(|code| self.run(code, "").error) {
            Some(error) => Err(command.unstartable(format!("its set-up code failed: {error}"))),
            None => Ok(()),
        }
    }

    /// The reply to `request` on this session's state, and the answer that it holds.
    fn send(&mut self, mut request: Json) -> Option<(Json, Answer)> {
        let connection = self.connection.as_mut()?;
        let (mut limits, is_extended) = (self.settings.limits, self.server.description().is_some());
        if std::mem::replace(&mut self.continues, true) {
            request["continue"] = true.into();
        } else if is_extended {
            request["settings"] = wire::settings_to_json(&self.settings);
        }
        if is_extended {
            limits.time = limits.time.map(|time| time.saturating_add(SLACK));
            limits.output = limits
                .output
                .saturating_mul(6)
                .saturating_add(limits.memory);
        }
        let reply = connection.request(&request, limits);
        let diagnostics = connection.child.take_diagnostics();
        let (mut answer, reply) = match reply {
            Ok(reply) => (wire::answer_from_json(&reply), reply),
            Err(broken) => {
                let output = connection.child.take_output();
                self.connection = None;
                (
                    Answer {
                        output,
                        ..Failure::from(broken).into()
                    },
                    Json::Null,
                )
            }
        };
        answer.diagnostics += &diagnostics;
        if let Some(tracer) = &self.settings.tracer {
            wire::replay_trace(&reply, tracer);
        }
        Some((reply, answer))
    }
}

impl Session for ServerSession<'_> {
    fn run(&mut self, code: &str, stdin: &str) -> Answer {
        if self.connection.is_none()
            && let Err(failure) = self.begin()
        {
            return Failure::new(FailureKind::Crash, failure.message).into();
        }
        let sent = self.send(json!({"code": code, "stdin": stdin}));
        let (_, answer) = sent.unwrap_or_default();
        self.stack.clone_from(&answer.stack);
        answer
    }

    fn finish(&mut self) -> Answer {
        let request = json!({"code": "", "stdin": "", "ask": "finish"});
        let sent = self.server.description().and_then(|_| self.send(request));
        sent.map(|(_, answer)| answer).unwrap_or_default()
    }

    fn values(&mut self) -> Option<Vec<Value>> {
        self.server.description()?;
        let (reply, answer) = self.send(json!({"code": "", "stdin": "", "ask": "values"}))?;
        // A wrapper around the server may have changed the stack in the last answer. That stack is
        // the one that counts, so the values are used only if this reply has the same.
        let values = reply["answer"]
            .as_array()
            .filter(|_| answer.stack == self.stack)?;
        values.iter().map(wire::value_from_json).collect()
    }
}

impl Drop for ServerSession<'_> {
    fn drop(&mut self) {
        // A server with unread output is not reused: every later reply would be off by a line.
        let is_fit = |it: &Connection| it.child.output.trim_ascii().is_empty();
        if let Some(connection) = self.connection.take().filter(is_fit) {
            lock(&self.server.idle).push(connection);
        }
    }
}
