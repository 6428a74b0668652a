#!/busybox sh
# The guest's only process. /plan gives the disk's pages, and then a policy and a size for each run.
set -e
/busybox mkdir -p /bin /dev /proc /sys
/busybox --install -s /bin
mount -t devtmpfs none /dev
mount -t proc none /proc
mount -t sysfs none /sys
mount -t debugfs none /sys/kernel/debug
mount -t cgroup2 none /sys/fs/cgroup
echo +memory >/sys/fs/cgroup/cgroup.subtree_control

exec </plan
read -r pages
insmod /brd.ko rd_nr=1 rd_size=$((4 * pages))
# A fault must load one page and map one page.
echo 0 >/sys/block/ram0/queue/read_ahead_kb
echo 4096 >/sys/kernel/debug/fault_around_bytes

while read -r policy frames; do
  if [ "$policy" = mglru ]; then echo y; else echo n; fi >/sys/kernel/mm/lru_gen/enabled
  group=/sys/fs/cgroup/run
  mkdir $group
  echo $((4096 * frames)) >$group/memory.max
  # Closing the disk drops its cached pages, so each run starts empty.
  if counts=$(/touch-pages /pages /dev/ram0 $group/cgroup.procs); then
    echo "measured $policy,$frames,$counts"
  else
    echo "no count for $policy in $frames frames"
  fi
  rmdir $group
done
poweroff -f
