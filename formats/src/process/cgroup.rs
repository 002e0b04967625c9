//! Watches the memory limits of Linux's control groups, versions 1 and 2.
//!
//! The kernel does not refuse an allocation past such a limit: it kills the process. So the process
//! has to give up shortly before.

use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{env, fs, io, thread};

use super::{Cap, Refusal};

/// Names the folder in which the groups are mounted, if it is not the usual one.
const ROOT_VARIABLE: &str = "CPDL_CGROUP_ROOT";
/// Version 1 writes "no limit" as a number near 2^63.
const UNLIMITED: u64 = 1 << 60;
/// Faster than a process can touch new memory.
const BYTES_PER_MICROSECOND: u64 = 4_000;
const SHORTEST_NAP: Duration = Duration::from_micros(500);
const LONGEST_NAP: Duration = Duration::from_millis(100);

/// The names that one version gives to things.
struct Version {
    /// Its entry in `/proc/self/cgroup`, and its folder under the root.
    controller: &'static str,
    limit_file: &'static str,
    /// The fields of `memory.stat` that count memory which the kernel cannot take back.
    held: [&'static str; 2],
}

const VERSIONS: [Version; 2] = [
    Version { controller: "", limit_file: "memory.max", held: ["anon", "shmem"] },
    Version {
        controller: "memory",
        limit_file: "memory.limit_in_bytes",
        held: ["total_rss", "total_shmem"],
    },
];

/// A group with a limit, which this process shares with the group's other processes.
struct Group {
    statistics: PathBuf,
    held: [&'static str; 2],
    limit: u64,
}

/// Calls `give_up` from another thread if the process comes close to the limit of its group.
pub fn watch_cgroup(give_up: impl FnOnce(Refusal) + Send + 'static) -> io::Result<()> {
    let root = env::var_os(ROOT_VARIABLE).unwrap_or_else(|| "/sys/fs/cgroup".into());
    let membership = fs::read_to_string("/proc/self/cgroup").unwrap_or_default();
    let groups = limited_groups(Path::new(&root), &membership);
    if !groups.is_empty() {
        let thread = thread::Builder::new().stack_size(256 << 10);
        thread.spawn(move || give_up(wait_for_shortage(&groups)))?;
    }
    Ok(())
}

fn wait_for_shortage(groups: &[Group]) -> Refusal {
    loop {
        let own = field(&fs::read_to_string("/proc/self/status").unwrap_or_default(), "VmRSS:");
        let mut nap = LONGEST_NAP;
        for group in groups {
            let Some(room) = group.room(own << 10) else {
                let cap = Cap { setter: "the control group", bytes: group.limit };
                return Refusal { cap: Some(cap), was_printing: false };
            };
            nap = nap.min(Duration::from_micros(room / BYTES_PER_MICROSECOND));
        }
        thread::sleep(nap.max(SHORTEST_NAP));
    }
}

/// The groups above a process count too. In a container only the topmost folders exist.
fn limited_groups(root: &Path, membership: &str) -> Vec<Group> {
    let mut groups = Vec::new();
    for Version { controller, limit_file, held } in VERSIONS {
        let path = membership.lines().find_map(|line| {
            let (controllers, path) = line.split_once(':')?.1.split_once(':')?;
            controllers.split(',').any(|name| name == controller).then_some(path)
        });
        for ancestor in Path::new(path.unwrap_or_default().trim_start_matches('/')).ancestors() {
            let folder = root.join(controller).join(ancestor);
            let text = fs::read_to_string(folder.join(limit_file)).unwrap_or_default();
            if let Ok(limit @ ..UNLIMITED) = text.trim().parse() {
                groups.push(Group { statistics: folder.join("memory.stat"), held, limit });
            }
        }
    }
    groups
}

impl Group {
    /// How much more a process that holds `own` bytes may take; `None` if it must give up.
    fn room(&self, own: u64) -> Option<u64> {
        let statistics = fs::read_to_string(&self.statistics).unwrap_or_default();
        // The group's figures lag behind the process's own.
        let held = self.held.map(|name| field(&statistics, name)).iter().sum::<u64>().max(own);
        let reserve = (self.limit / 16).clamp(4 << 20, 256 << 20);
        // A small process need not give up because others have nearly filled the group.
        self.limit.saturating_sub(held).checked_sub(reserve.min(own))
    }
}

/// The number after `name` at the start of a line, or else 0.
fn field(text: &str, name: &str) -> u64 {
    let number = text.lines().find_map(|line| {
        let mut words = line.split_whitespace();
        words.next().filter(|&word| word == name).and(words.next())?.parse().ok()
    });
    number.unwrap_or(0)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn groups(files: &[(&str, &str)], membership: &str) -> (tempfile::TempDir, Vec<Group>) {
        let root = tempfile::tempdir().unwrap();
        for (name, content) in files {
            let path = root.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, content).unwrap();
        }
        let groups = limited_groups(root.path(), membership);
        (root, groups)
    }

    #[test]
    fn every_limit_above_the_process_is_found_and_no_other() {
        let files = [
            ("a/memory.max", "300\n"),
            ("a/b/memory.max", "max\n"),
            ("a/b/c/memory.max", "200\n"),
            ("a/other/memory.max", "1\n"),
            ("memory/memory.limit_in_bytes", "9223372036854771712\n"),
            ("memory/job/memory.limit_in_bytes", "100\n"),
        ];
        let limits = |membership| -> Vec<u64> {
            groups(&files, membership).1.iter().map(|group| group.limit).collect()
        };
        assert_eq!(limits("0::/a/b/c\n"), [200, 300]);
        assert_eq!(limits("5:cpu:/a\n4:blkio,memory:/job/unmounted\n"), [100]);
        assert_eq!(limits(""), [0; 0]);
    }

    #[test]
    fn other_processes_take_room_but_cached_files_do_not() {
        let statistics = format!("anon_thp 7\nanon {}\nfile {}\nshmem 0\n", 1000 << 20, 20 << 20);
        let limit = (1024 << 20).to_string();
        let (_root, groups) = groups(&[("memory.max", &limit), ("memory.stat", &statistics)], "");
        assert_eq!(groups[0].room(4 << 20), Some(20 << 20));
        assert_eq!(groups[0].room(30 << 20), None);
    }
}
