//! The memory limits of Linux's control groups, as Slurm and Docker set them.

use std::path::{Path, PathBuf};

use super::limits::{Limit, number_after, read};

/// Where one version of cgroups keeps its numbers.
struct Version {
    file_system: &'static str,
    /// Version 2 has one tree for all controllers, and names none.
    controller: &'static str,
    limit: &'static str,
    usage: &'static str,
    /// The lines of `memory.stat` that count cached files. The usage includes
    /// them, but the kernel drops them before it kills.
    cache: [&'static str; 2],
}

const VERSIONS: [Version; 2] = [
    Version {
        file_system: "cgroup",
        controller: "memory",
        limit: "memory.limit_in_bytes",
        usage: "memory.usage_in_bytes",
        cache: ["total_active_file", "total_inactive_file"],
    },
    Version {
        file_system: "cgroup2",
        controller: "",
        limit: "memory.max",
        usage: "memory.current",
        cache: ["active_file", "inactive_file"],
    },
];

/// The limits of this process's group and of its ancestors. `root` is `/`,
/// except in tests.
pub(super) fn limits(root: &Path) -> Vec<Limit> {
    let groups = read(&root.join("proc/self/cgroup"));
    let mounts = read(&root.join("proc/self/mountinfo"));
    let mut limits = Vec::new();
    for version in &VERSIONS {
        if let Some(group) = version.group(&groups) {
            for folder in version.folders(group, &mounts) {
                limits.extend(version.limit_in(&root.join(folder)));
            }
        }
    }
    limits
}

impl Version {
    /// From lines such as `4:memory:/slurm/job_7`.
    fn group<'a>(&self, groups: &'a str) -> Option<&'a Path> {
        for line in groups.lines() {
            if let [_, controllers, group] = line.splitn(3, ':').collect::<Vec<_>>()[..]
                && controllers.split(',').any(|name| name == self.controller)
            {
                return Some(Path::new(group));
            }
        }
        None
    }

    /// The folders of `group` and its ancestors, as far up as they are mounted:
    /// a container sees only its own part of the tree. Mounts of other
    /// controllers do no harm, since they lack the files.
    fn folders(&self, group: &Path, mounts: &str) -> Vec<PathBuf> {
        let mut folders = Vec::new();
        for line in mounts.lines() {
            if line.contains(&format!(" - {} ", self.file_system))
                && let [_, _, _, top, place, ..] = line.split(' ').collect::<Vec<_>>()[..]
                && let Ok(below) = group.strip_prefix(top)
            {
                let place = Path::new(place.trim_start_matches('/'));
                folders.extend(below.ancestors().map(|path| place.join(path)));
            }
        }
        folders
    }

    /// Version 2 writes `max` for no limit, and version 1 a huge number.
    fn limit_in(&self, folder: &Path) -> Option<Limit> {
        let file = folder.join(self.limit);
        let bytes = read(&file).trim().parse().ok()?;
        let mut used: u64 = read(&folder.join(self.usage)).trim().parse().unwrap_or(0);
        let statistics = read(&folder.join("memory.stat"));
        for name in self.cache {
            used = used.saturating_sub(number_after(name, &statistics).unwrap_or(0));
        }
        Some(Limit {
            source: format!("the cgroup's limit in {}", file.display()),
            remedy: "ask for more memory, as with Slurm's --mem or Docker's --memory",
            bytes,
            free: bytes.saturating_sub(used),
        })
    }
}

#[cfg(test)]
mod tests {
    use std::fs;

    /// Each limit and what is free of it, on a machine with these files.
    fn found(files: &[(&str, &str)]) -> Vec<(u64, u64)> {
        let root = tempfile::tempdir().unwrap();
        for (name, text) in files {
            let path = root.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, text).unwrap();
        }
        let limits = super::limits(root.path());
        limits.iter().map(|it| (it.bytes, it.free)).collect()
    }

    #[test]
    fn a_slurm_job_limits_its_steps_and_cache_is_free() {
        let statistics = "anon 90\nfile 810\nshmem 10\ninactive_file 500\nactive_file 300\n";
        let files = [
            ("proc/self/cgroup", "0::/job_7/step_0\n"),
            ("proc/self/mountinfo", "3 2 0:9 / /cg rw - cgroup2 none rw"),
            ("cg/job_7/step_0/memory.max", "max\n"),
            ("cg/job_7/memory.max", "1000\n"),
            ("cg/job_7/memory.current", "900\n"),
            ("cg/job_7/memory.stat", statistics),
            ("cg/job_8/memory.max", "5\n"),
        ];
        assert_eq!(found(&files), [(1000, 900)]);
    }

    #[test]
    fn a_container_on_version_1_sees_its_own_group_at_the_top() {
        let mounts = "3 2 0:8 /docker/a /cg/cpu rw - cgroup cgroup rw,cpu\n\
                      4 2 0:9 /docker/a /cg/memory ro master:5 - cgroup cgroup rw,memory\n";
        let statistics = "inactive_file 1\ntotal_inactive_file 200\ntotal_active_file 100\n";
        let files = [
            ("proc/self/cgroup", "5:cpu:/\n4:memory:/docker/a\n0::/\n"),
            ("proc/self/mountinfo", mounts),
            ("cg/memory/memory.limit_in_bytes", "2000\n"),
            ("cg/memory/memory.usage_in_bytes", "700\n"),
            ("cg/memory/memory.stat", statistics),
        ];
        assert_eq!(found(&files), [(2000, 1600)]);
    }

    #[test]
    fn other_systems_have_none() {
        assert_eq!(found(&[]), []);
    }
}
