//! Large buffers. On a big file, page faults cost more than scanning it does.
#![allow(unsafe_code)]

/// An empty vector with room for `capacity` items, on huge pages where the system offers them.
pub(crate) fn large_vec<T>(capacity: usize) -> Vec<T> {
    let mut vec = Vec::new();
    // The capacity is only a forecast: without it the vector grows as usual.
    if vec.try_reserve_exact(capacity).is_ok() {
        ask_for_huge_pages(&mut vec);
    }
    vec
}

/// A vector of zeros, which costs nothing until it is written, and then few faults.
pub(crate) fn large_zeros(length: usize) -> Vec<u32> {
    let mut vec = vec![0; length];
    ask_for_huge_pages(&mut vec);
    vec
}

#[cfg(target_os = "linux")]
fn ask_for_huge_pages<T>(vec: &mut Vec<T>) {
    /// Its size on x86-64, and on Arm with pages of 4 KiB.
    const HUGE_PAGE: usize = 2 << 20;
    let bytes = vec.capacity() * size_of::<T>();
    let start = vec.as_mut_ptr().cast::<u8>();
    let skipped = start.addr().next_multiple_of(HUGE_PAGE) - start.addr();
    if bytes >= skipped + HUGE_PAGE {
        let length = (bytes - skipped) / HUGE_PAGE * HUGE_PAGE;
        // SAFETY: the range lies inside the vector's allocation, and this advice changes no byte.
        unsafe { libc::madvise(start.add(skipped).cast(), length, libc::MADV_HUGEPAGE) };
    }
}

#[cfg(not(target_os = "linux"))]
fn ask_for_huge_pages<T>(_: &mut Vec<T>) {}
