name: treadle
version: ${DEB_VERSION}
version_schema: none
arch: ${DEB_ARCH}
platform: linux
section: sound
priority: optional
maintainer: The Treadle project <root@localhost>
description: |-
  wah and volume pedal for the Raspberry Pi
  Plays a guitar through a sound card, under a MIDI foot controller or
  footswitches and pots on GPIO, and starts whenever the machine has power.
depends:
  - libc6 (>= 2.34)
  - libportaudio2
  - systemd | systemd-sysusers
recommends:
  - alsa-utils
suggests:
  - bluez
  - network-manager
  - dnsmasq-base
  - polkitd
umask: 0o022
contents:
  - src: ${BINARY}
    dst: /usr/bin/treadle
    expand: true
    file_info: {mode: 0o755}
  - src: deploy/pi/treadle.service
    dst: /lib/systemd/system/treadle.service
  - src: deploy/pi/treadle-web.service
    dst: /lib/systemd/system/treadle-web.service
  - src: deploy/pi/treadle-screen.service
    dst: /lib/systemd/system/treadle-screen.service
  - src: deploy/pi/treadle-screen.path
    dst: /lib/systemd/system/treadle-screen.path
  - src: deploy/pi/sysusers.conf
    dst: /usr/lib/sysusers.d/treadle.conf
  - src: deploy/pi/system/usr/local/sbin/treadle-tend
    dst: /usr/sbin/treadle-tend
    file_info: {mode: 0o755}
  - src: deploy/pi/system/etc/systemd/system/treadle-governor.service
    dst: /lib/systemd/system/treadle-governor.service
  - src: deploy/pi/system/etc/systemd/system/alsa-restore.service.d/treadle.conf
    dst: /lib/systemd/system/alsa-restore.service.d/treadle.conf
  - src: deploy/pi/system/etc/modules-load.d/treadle.conf
    dst: /usr/lib/modules-load.d/treadle.conf
  - src: deploy/pi/system/etc/polkit-1/rules.d/60-treadle.rules
    dst: /usr/share/polkit-1/rules.d/60-treadle.rules
  - src: board/profiles/desktop.toml
    dst: /etc/treadle/board.toml
    type: config|noreplace
scripts:
  postinstall: deploy/debian/postinst
  preremove: deploy/debian/prerm
  postremove: deploy/debian/postrm
