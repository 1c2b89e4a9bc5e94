# SPDX-License-Identifier: GPL-2.0
# This becomes hw/block/mxsim/meson.build; scripts/rig/qemu.sh writes model-sources beside it.

mxsim_model = static_library('mxsim', files(fs.read('model-sources').split()),
                             include_directories: include_directories('include'),
                             c_args: ['-O2', '-Wno-shadow'], dependencies: glib)
system_ss.add(files('board.c', 'device.c'), declare_dependency(link_with: mxsim_model))
