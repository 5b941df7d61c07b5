//! The limits on memory that a program inherits.

use super::built;
use super::toolchain::runtime_options;
use crate::sandbox::{REPOSITORY, Sandbox};

fn greedy() -> Sandbox {
    built(
        "held, deep :: Int -> Int\n\
         held n = let xs = [1 .. n] in length xs + length (reverse xs)\n\
         deep n = if n == 0 then 0 else 1 + deep (n - 1) `div` 2",
        &[
            ("modest", "print (held 100000, deep 100000)"),
            ("heap", "print (held (10 ^ 12))"),
            ("stack", "print (deep (-1))"),
            ("deep", "print (deep 3000000)"),
        ],
    )
}

#[test]
fn a_program_lives_within_ulimit_and_names_the_one_that_it_meets() {
    let sandbox = greedy();
    for option in ["-d", "-v"] {
        for size in [100_000, 1_000_000] {
            sandbox.shell(&format!("ulimit {option} {size}; ./Main modest")).prints("(200000,1)\n");
        }
        for command in ["./Main heap", "./Main stack", "FLC_MAX_MEMORY=8G ./Main heap"] {
            let ran = sandbox.shell(&format!("ulimit {option} 100000; {command}"));
            ran.exits(1).says("out of memory").says(&format!("raise `ulimit {option}`"));
        }
    }
    sandbox.shell("ulimit -d 1000000; FLC_MAX_MEMORY=20M ./Main heap").says("20 MB (FLC_MAX_MEMORY sets");
    sandbox.shell("ulimit -d 3000; ./Main modest").exits(1).says("`ulimit -d`");
    sandbox.shell("ulimit -d 1000000; flc run Main.curry -e 'deep 10'").prints("1\n");
}

#[test]
fn the_stack_grows_whatever_was_done_to_sigsegv() {
    let sandbox = greedy();
    for inherited in ["--block-signal=SEGV", "--ignore-signal=SEGV", "--block-signal"] {
        sandbox.shell(&format!("env {inherited} ./Main deep")).prints("1\n");
    }
}

#[test]
fn the_least_limit_of_all_enclosing_cgroups_is_found() {
    let sandbox = Sandbox::with(&[]);
    let options = runtime_options(&sandbox);
    sandbox
        .shell(&format!("cc {options} -no-pie '{REPOSITORY}/tests/process/cgroup_limit.c' -o limit"))
        .exits(0);
    let finds = |expected: &str, groups: &str, mounts: &str, files: &[(&str, &str)]| {
        let root = Sandbox::with(files);
        root.write("proc/self/cgroup", groups);
        root.write("proc/self/mountinfo", mounts);
        sandbox.shell(&format!("./limit '{}'", root.path("").display())).prints(&format!("{expected}\n"));
    };

    let second = "30 1 0:26 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw,nsdelegate\n";
    let slices = [
        ("sys/fs/cgroup/a.slice/memory.max", "3000\n"),
        ("sys/fs/cgroup/a.slice/b: c/memory.max", "max\n"),
        ("sys/fs/cgroup/a.slice/b: c/d/memory.max", "5000\n"),
        ("sys/fs/cgroup/a.slice/b: c/e/memory.max", "2000\n"),
    ];
    finds("3000", "0::/a.slice/b: c/d\n", second, &slices);
    finds("2000", "0::/a.slice/b: c/e\n", second, &slices);
    finds("none", "0::/\n", second, &slices);
    finds("none", "0::/../a.slice\n", second, &slices);
    finds("700", "", "", &[("sys/fs/cgroup/memory.max", "700\n")]);

    let both = "31 1 0:27 / /my\\040groups rw - cgroup cgroup rw,cpu,memory\n\
                32 1 0:28 / /other rw - cgroup cgroup rw,pids\n\
                33 1 0:29 / /sys/fs/cgroup/unified rw - cgroup2 none rw\n";
    let jobs = [
        ("my groups/memory.limit_in_bytes", "9223372036854771712\n"),
        ("my groups/slurm/job/memory.limit_in_bytes", "4000\n"),
        ("my groups/slurm/job/step/memory.limit_in_bytes", "9223372036854771712\n"),
        ("other/slurm/job/memory.limit_in_bytes", "1\n"),
        ("sys/fs/cgroup/unified/u/memory.max", "900\n"),
    ];
    finds("4000", "5:pids:/u\n4:cpu,memory:/slurm/job/step\n0::/\n", both, &jobs);
    finds("900", "4:cpu,memory:/slurm/job/step\n0::/u\n", both, &jobs);

    // A container sees only its own part of the hierarchy.
    let part = "34 1 0:27 /pod/box /sys/fs/cgroup/memory ro - cgroup cgroup rw,memory\n";
    let inner = ("sys/fs/cgroup/memory/inner/memory.limit_in_bytes", "600\n");
    finds("600", "4:memory:/pod/box/inner\n", part, &[inner]);
    let hidden = ("sys/fs/cgroup/memory/memory.stat", "cache 1\nhierarchical_memory_limit 500\n");
    finds("500", "4:memory:/pod/box/inner\n", part, &[inner, hidden]);
}

/// In a mount namespace of its own, where files of the test stand in for the system's.
#[test]
fn a_program_lives_within_its_cgroup() {
    let sandbox = greedy();
    let inside = |command: &str| {
        let mounts = "mount --bind groups /sys/fs/cgroup && mount --bind proc /proc";
        sandbox.shell(&format!("unshare --map-root-user --mount sh -c '{mounts} && {command}'"))
    };
    sandbox.write("proc/self/cgroup", "0::/job/step\n");
    sandbox.write("groups/job/memory.max", format!("{}\n", 50 << 20));
    let probe = inside("true");
    if probe.status != Some(0) {
        return eprintln!("skipped, since this system allows no mount namespace: {}", probe.stderr);
    }
    inside("./Main heap").exits(1).says("more than 40 MB").says("cgroup");
}
