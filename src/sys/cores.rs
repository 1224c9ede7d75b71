//! The number of cores that this process can keep busy.
//!
//! On Linux that is the least of its affinity mask and of the CPU quotas of its control groups. The standard
//! library finds the same number, but with allocations that abort the process when they fail.

#[cfg(not(target_os = "linux"))]
pub(crate) fn count() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

#[cfg(target_os = "linux")]
pub(crate) use linux::count;

#[cfg(target_os = "linux")]
mod linux {
    use std::io::Read;
    use std::path::Path;

    use crate::sys::CPath;

    /// Room for the list of a process's groups, which has a line for each of about a dozen controllers.
    const LIST_BYTES: usize = 8192;

    pub(crate) fn count() -> usize {
        let mut list = [0; LIST_BYTES];
        let groups = read(Path::new("/proc/self/cgroup"), &[], &mut list).unwrap_or_default();
        let quota = least_quota(Path::new("/sys/fs/cgroup"), groups);
        allowed().min(quota.unwrap_or(usize::MAX)).max(1)
    }

    /// The cores on which this thread may run.
    fn allowed() -> usize {
        // SAFETY: a set of cores is plain data, and has the stated size. `sysconf` takes no pointer.
        unsafe {
            let mut set: libc::cpu_set_t = std::mem::zeroed();
            if libc::sched_getaffinity(0, size_of_val(&set), &mut set) == 0 {
                return libc::CPU_COUNT(&set) as usize;
            }
            // The machine has more cores than the set can hold.
            usize::try_from(libc::sysconf(libc::_SC_NPROCESSORS_ONLN)).unwrap_or(1)
        }
    }

    /// The least quota of the listed groups and their ancestors, in whole cores. A line of the list reads
    /// `number:controllers:path`.
    fn least_quota(root: &Path, groups: &str) -> Option<usize> {
        let of_line = |line: &str| {
            let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
            let lineage = Path::new(group).ancestors().filter_map(Path::to_str);
            if controllers.is_empty() {
                lineage.filter_map(|group| quota_v2(root, group)).min()
            } else if controllers.split(',').any(|controller| controller == "cpu") {
                lineage.filter_map(|group| quota_v1(root, group)).min()
            } else {
                None
            }
        };
        groups.lines().filter_map(of_line).min()
    }

    /// In version 2, one file holds the time allowed, or `max`, and the period.
    fn quota_v2(root: &Path, group: &str) -> Option<usize> {
        let mut buffer = [0; 64];
        let (time, period) = read(root, &[group, "/cpu.max"], &mut buffer)?.split_once(' ')?;
        number(time)?.checked_div(number(period)?)
    }

    /// In version 1, each has a file, and the time allowed may be -1.
    fn quota_v1(root: &Path, group: &str) -> Option<usize> {
        ["/cpu", "/cpu,cpuacct"].into_iter().find_map(|mount| {
            let setting = |name| number(read(root, &[mount, group, name], &mut [0; 64])?);
            setting("/cpu.cfs_quota_us")?.checked_div(setting("/cpu.cfs_period_us")?)
        })
    }

    fn number(text: &str) -> Option<usize> {
        text.trim().parse().ok()
    }

    /// The start of the file whose path is `root` and then `parts`. These files come in one read.
    fn read<'b>(root: &Path, parts: &[&str], buffer: &'b mut [u8]) -> Option<&'b str> {
        let mut path = CPath::new(root).ok()?;
        parts.iter().try_for_each(|part| path.push(part.as_bytes())).ok()?;
        let len = path.open(libc::O_RDONLY).ok()?.read(buffer).ok()?;
        str::from_utf8(&buffer[..len]).ok()
    }

    #[cfg(test)]
    mod tests {
        use std::{env, fs, process, thread};

        use super::*;

        #[test]
        fn the_count_is_the_standard_librarys() {
            assert_eq!(count(), thread::available_parallelism().unwrap().get());
        }

        #[test]
        fn the_least_quota_above_a_group_counts() {
            let root = env::temp_dir().join(format!("sparsix-groups-{}", process::id()));
            for (file, content) in [
                ("a/cpu.max", "350000 100000\n"),
                ("a/b/cpu.max", "max 100000\n"),
                ("a/b/c/cpu.max", "800000 100000\n"),
                ("free/cpu.max", "max 100000\n"),
                ("cpu,cpuacct/cpu.cfs_quota_us", "250000\n"),
                ("cpu,cpuacct/cpu.cfs_period_us", "50000\n"),
                ("cpu,cpuacct/old/cpu.cfs_quota_us", "-1\n"),
                ("cpu,cpuacct/old/cpu.cfs_period_us", "100000\n"),
            ] {
                fs::create_dir_all(root.join(file).parent().unwrap()).unwrap();
                fs::write(root.join(file), content).unwrap();
            }
            assert_eq!(least_quota(&root, "0::/a/b/c\n"), Some(3));
            assert_eq!(least_quota(&root, "0::/free\n"), None);
            assert_eq!(least_quota(&root, "5:cpuset:/a\n4:cpu,cpuacct:/old\n0::/\n"), Some(5));
            assert_eq!(least_quota(&root, "5:cpuset:/a\nnonsense\n"), None);
            fs::remove_dir_all(root).unwrap();
        }
    }
}
