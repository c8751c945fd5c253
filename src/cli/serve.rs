//! `stackspec serve`

use std::io::{self, BufRead, Write};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use clap::Args;
use serde_json::{Value as Json, json};

use super::Exit;
use super::args::{ResourceArgs, seconds};
use crate::Error;
use crate::check::Target;
use crate::interpreter::wire::{self, Description};
use crate::interpreter::{Answer, Failure, FailureKind, Interpreter, Session, Settings, Tracer};
use crate::lang;

#[derive(Args)]
pub struct Serve {
    /// ostrich, foam, stax, sclin or postrun
    #[arg(long, value_name = "L")]
    lang: String,

    /// Seed for random builtins
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,

    /// Time for one request [default: 10]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,

    #[command(flatten)]
    resources: ResourceArgs,
}

impl Serve {
    pub fn run(self) -> Result<Exit, Error> {
        let language = lang::find(&self.lang).ok_or_else(|| lang::unknown(&self.lang))?;
        let interpreter = (language.open)(&self.resources.resolve());
        let mut settings = Settings {
            seed: self.seed,
            ..Settings::default()
        };
        settings.limits.time = self.timeout.or(settings.limits.time);
        let mut server = Responder {
            interpreter: interpreter.as_ref(),
            settings,
            session: None,
            stack: None,
            trace: Trace::default(),
        };
        let mut out = io::stdout().lock();
        for line in io::stdin().lock().split(b'\n') {
            let line =
                line.map_err(|it| Error::new(format!("cannot read standard input: {it}")))?;
            if line.trim_ascii().is_empty() {
                continue;
            }
            let reply = server
                .reply(&line)
                .unwrap_or_else(|it| wire::answer_to_json(&it.into()));
            match out.write_all(format!("{reply}\n").as_bytes()) {
                Err(error) if error.kind() == io::ErrorKind::BrokenPipe => break,
                Err(error) => return Err(Error::new(format!("cannot write a reply: {error}"))),
                Ok(()) => {}
            }
        }
        Ok(Exit::Holds)
    }
}

struct Responder<'a> {
    interpreter: &'a dyn Interpreter,
    settings: Settings,
    session: Option<Box<dyn Session + 'a>>,
    /// As of the last answer.
    stack: Option<Vec<String>>,
    trace: Trace,
}

impl Responder<'_> {
    fn reply(&mut self, line: &[u8]) -> Result<Json, Failure> {
        let request: Json = serde_json::from_slice(line).map_err(refusal)?;
        let code = request["code"].as_str();
        let code = code.ok_or_else(|| refusal("\"code\" must be a string"))?;
        let stdin = match &request["stdin"] {
            Json::Null => "",
            given => (given.as_str()).ok_or_else(|| refusal("\"stdin\" must be a string"))?,
        };
        let question = request["ask"].as_str();
        if let Some(question) = question.filter(|it| !["values", "finish"].contains(it)) {
            let answer = self.answer(question, &request["about"]);
            let answer = answer.ok_or_else(|| refusal(format!("cannot answer `{question}`")))?;
            return Ok(json!({"output": "", "stack": [], "error": null, "answer": answer}));
        }

        let session = match &mut self.session {
            Some(session) if request["continue"] == true => session,
            slot => {
                let asked = &request["settings"];
                let mut settings = wire::settings_from_json(asked, self.settings.clone());
                settings.tracer = (asked["trace"] == true).then(|| self.trace.tracer());
                slot.insert(self.interpreter.start(&settings)?)
            }
        };
        if question == Some("values") {
            let values = session.values();
            let values = values.map(|it| it.iter().map(wire::value_to_json).collect::<Json>());
            return Ok(json!({"output": "", "stack": self.stack, "error": null, "answer": values}));
        }
        let mut answer: Answer = Target::guard(|| match question {
            Some(_) => session.finish(),
            None => session.run(code, stdin),
        });
        let mut reply = wire::answer_to_json(&answer);
        let steps = self.trace.take();
        if !steps.is_empty() {
            reply["trace"] = steps.into();
        }
        if code.is_empty() && question.is_none() {
            reply["extensions"] = wire::EXTENSIONS.into();
        }
        self.stack = answer.stack.take();
        Ok(reply)
    }

    /// Answers a question about the language, which needs no session.
    fn answer(&self, question: &str, about: &Json) -> Option<Json> {
        let interpreter = self.interpreter;
        let texts =
            || -> Option<Vec<&str>> { about.as_array()?.iter().map(Json::as_str).collect() };
        Some(match question {
            "describe" => Description::json_of(interpreter),
            "is_syntax" => interpreter.is_syntax(about.as_str()?).into(),
            "builtin_name" => interpreter.builtin_name(about.as_str()?).into(),
            "write_value" => interpreter
                .write_value(&wire::value_from_json(about)?)
                .into(),
            "program" => interpreter.program(&texts()?).into(),
            "type_named" => {
                let named = interpreter.type_named(about.as_str()?);
                named.as_ref().map(wire::type_to_json).into()
            }
            "same_written" => {
                (interpreter.same_written(about[0].as_str()?, about[1].as_str()?)).into()
            }
            _ => return None,
        })
    }
}

/// The steps of the code that is running, each as `[word, stack]`.
#[derive(Clone, Default)]
struct Trace(Arc<Mutex<Vec<Json>>>);

impl Trace {
    /// A reply has to fit on a line, so it lists this many steps at most.
    const LONGEST: usize = 2000;

    fn tracer(&self) -> Tracer {
        let trace = self.clone();
        Tracer::new(move |step| {
            if let Ok(mut steps) = trace.0.lock()
                && steps.len() < Self::LONGEST
            {
                steps.push(json!([step.word, step.stack]));
            }
        })
    }

    fn take(&self) -> Vec<Json> {
        (self.0.lock().as_deref_mut().map(std::mem::take)).unwrap_or_default()
    }
}

fn refusal(cause: impl std::fmt::Display) -> Failure {
    Failure::new(FailureKind::Crash, format!("bad request: {cause}"))
}
