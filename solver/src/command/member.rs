//! What a batch and the process for one of its problems tell each other.

use serde::{Deserialize, Serialize};

use super::console;
use super::exit::Ended;
use super::voice::{Form, Voice};

/// The exit code by which a member says that its file holds the problems whose numbers it printed.
pub const SEVERAL: i32 = 10;

/// What a batch tells the process, beyond the user's flags.
#[derive(Clone, Serialize, Deserialize)]
pub struct Member {
    pub source: String,
    pub index: Option<usize>,
    /// Starts the names of its output files, and is the batch's only such.
    pub stem: String,
    pub batch_process: u32,
}

impl std::str::FromStr for Member {
    type Err = serde_json::Error;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        serde_json::from_str(text)
    }
}

impl Member {
    /// Whether the batch has ended, so that nobody waits for the answer.
    pub fn is_orphan(&self) -> bool {
        #[cfg(unix)]
        return std::os::unix::process::parent_id() != self.batch_process;
        #[cfg(not(unix))]
        false
    }

    pub fn voice(&self, json: bool) -> Voice {
        let name = numbered(&self.source, self.index);
        Voice { in_batch: true, ..Voice::new(&name, Form::json_if(json)) }
    }
}

/// The name of one problem of a file.
pub fn numbered(file: &str, index: Option<usize>) -> String {
    index.map_or_else(|| file.to_owned(), |index| format!("{file}:{index}"))
}

pub fn report_several(numbers: &[usize]) -> Ended {
    console::output(|out| numbers.iter().try_for_each(|number| writeln!(out, "{number}")))?;
    std::process::exit(SEVERAL)
}
