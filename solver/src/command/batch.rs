//! Solves many problems, some at a time, and prints their outcomes in the order they were named.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::path::{Path, PathBuf};
use std::sync::{Arc, mpsc};
use std::time::Duration;

use super::args::SolveArgs;
use super::child::{Finished, Launcher};
use super::exit::{Exit, Failure};
use super::guard::interrupted;
use super::member::Member;
use super::progress::{ProgressLine, bar};
use super::source::{self, Source, is_folder};
use super::taken::Taken;
use super::{console, destination};
use crate::Reason;

const POLL_INTERVAL: Duration = Duration::from_millis(20);

/// The position of a file, and of a problem in it.
type Position = (usize, usize);

struct Task {
    source: Source,
    member: Member,
    outcome: Option<Finished>,
}

pub struct Batch<'a> {
    args: &'a SolveArgs,
    launcher: Arc<Launcher>,
    /// Those not printed yet.
    tasks: BTreeMap<Position, Task>,
    waiting: BTreeSet<Position>,
    stems: HashSet<String>,
    taken: Taken,
}

impl<'a> Batch<'a> {
    fn new(args: &'a SolveArgs, launcher: Launcher, taken: Taken) -> Result<Self, Failure> {
        let outputs = args.answer.outputs().into_iter().filter_map(|output| output.out);
        let mut outputs = outputs.chain(args.answer.witness_circuit.as_deref());
        outputs.try_for_each(|out| destination::prepare_folder(out, true))?;
        Ok(Batch {
            args,
            launcher: launcher.into(),
            tasks: BTreeMap::new(),
            waiting: BTreeSet::new(),
            stems: HashSet::new(),
            taken,
        })
    }

    /// The files, folders and list on the command line.
    pub fn of_files(args: &'a SolveArgs, launcher: Launcher) -> Result<Self, Failure> {
        let listed =
            args.files_from.as_deref().map(source::listed).transpose()?.unwrap_or_default();
        let paths = || args.files.iter().chain(&listed);
        if paths().chain(&args.files_from).filter(|path| *path == Path::new("-")).count() > 1 {
            return Err(Failure::bad_input("standard input can be read only once"));
        }
        let any_extension = args.answer.read.options().format.is_some();
        let mut files = Vec::new();
        for path in paths() {
            match is_folder(path).then(|| source::in_folder(path, any_extension)) {
                None => files.push((path.clone(), None)),
                Some(Ok(found)) => files.extend(found.into_iter().map(|file| (file, None))),
                Some(Err(failure)) => files.push((path.clone(), Some(failure))),
            }
        }
        let inputs = files.iter().map(|(file, _)| file).chain(&args.files_from);
        let mut batch = Batch::new(args, launcher, Taken::inputs(inputs.map(PathBuf::as_path)))?;
        files.into_iter().for_each(|(file, failure)| batch.add(Source::file(&file), failure));
        if batch.tasks.is_empty() {
            Err(Failure::bad_input("the list names no file"))
        } else {
            Ok(batch)
        }
    }

    /// The numbered problems of one file.
    pub fn of_numbers(
        args: &'a SolveArgs,
        launcher: Launcher,
        source: Source,
        numbers: &[usize],
    ) -> Result<Self, Failure> {
        let mut batch = Batch::new(args, launcher, Taken::inputs([&*source.path]))?;
        batch.add(source, None);
        batch.waiting.clear();
        batch.split((0, 0), numbers);
        Ok(batch)
    }

    fn add(&mut self, source: Source, failure: Option<Failure>) {
        let place = (self.tasks.len(), 0);
        let mut stem = source.stem();
        // Some file systems ignore case.
        while !self.stems.insert(stem.to_lowercase()) {
            stem = format!("{stem}-{}", place.0 + 1);
        }
        let member = Member {
            source: source.name.clone(),
            index: None,
            stem,
            batch_process: std::process::id(),
        };
        self.insert(place, source, member, failure);
    }

    /// A problem fails at once if one of its outputs is an input or another problem's output.
    fn insert(
        &mut self,
        place: Position,
        source: Source,
        member: Member,
        failure: Option<Failure>,
    ) {
        let index = member.index.or(self.args.answer.read.options().index);
        let stem = destination::numbered_stem(&member.stem, index);
        let failure = failure.or_else(|| {
            self.args.answer.outputs().into_iter().find_map(|output| {
                let path = destination::path_of(output.out?, &stem, output.extension, true);
                self.taken.take(output.flag, &path).err()
            })
        });
        let voice = member.voice(self.args.answer.json);
        let outcome = failure.map(|failure| Finished::failed(&voice, &failure));
        self.waiting.extend(outcome.is_none().then_some(place));
        self.tasks.insert(place, Task { source, member, outcome });
    }

    /// Puts a file's numbered problems in its place.
    fn split(&mut self, place: Position, numbers: &[usize]) {
        let Some(Task { source, member, .. }) = self.tasks.remove(&place) else { return };
        for (position, &number) in numbers.iter().enumerate() {
            let member = Member { index: Some(number), ..member.clone() };
            self.insert((place.0, position), source.clone(), member, None);
        }
    }

    pub fn run(mut self) -> Result<Exit, Failure> {
        let (sender, receiver) = mpsc::channel();
        let (mut worst, mut running, mut done) = (Exit::Answered, 0, 0);
        let mut line = ProgressLine::new();
        while !self.tasks.is_empty() {
            if interrupted() {
                self.abandon();
            }
            while running < self.args.jobs.get()
                && let Some(place) = self.waiting.pop_first()
            {
                self.start(place, sender.clone())?;
                running += 1;
            }
            while let Some(first) = self.tasks.first_entry()
                && let Some(Finished::Ended { exit, stdout, stderr }) = &first.get().outcome
            {
                line.clear();
                worst = worst.max(*exit);
                let is_read = console::output(|out| out.write_all(stdout))?;
                console::diagnostic(stderr);
                first.remove();
                if !is_read && !self.tasks.is_empty() {
                    return Ok(worst.max(Exit::Unknown));
                }
            }
            if self.tasks.is_empty() {
                break;
            }
            line.update(|| bar(done, done + (running + self.waiting.len()) as u64));
            let Ok((place, source, outcome)) = receiver.recv_timeout(POLL_INTERVAL) else {
                continue;
            };
            running -= 1;
            match (outcome, self.tasks.get_mut(&place)) {
                (Finished::Several(numbers), Some(task)) => {
                    task.source = source;
                    self.split(place, &numbers);
                }
                (ended, Some(task)) => (task.outcome, done) = (Some(ended), done + 1),
                (_, None) => {}
            }
        }
        Ok(worst)
    }

    fn start(
        &self,
        place: Position,
        sender: mpsc::Sender<(Position, Source, Finished)>,
    ) -> Result<(), Failure> {
        let Task { source, member, .. } = &self.tasks[&place];
        let (mut source, member) = (source.clone(), member.clone());
        let (launcher, json) = (Arc::clone(&self.launcher), self.args.answer.json);
        let thread = std::thread::Builder::new().stack_size(256 << 10).spawn(move || {
            let outcome = launcher.run(&member, &mut source, json);
            // The batch is gone only if it was interrupted.
            _ = sender.send((place, source, outcome));
        });
        thread.map(drop).map_err(|error| Failure::cannot_start("a thread", &error))
    }

    /// Makes every open problem `unknown`. Its process ends when it sees that the batch has.
    fn abandon(&mut self) {
        self.waiting.clear();
        for task in self.tasks.values_mut().filter(|task| task.outcome.is_none()) {
            let voice = task.member.voice(self.args.answer.json);
            task.outcome = Some(Finished::failed(&voice, &Reason::Cancelled.into()));
        }
    }
}
