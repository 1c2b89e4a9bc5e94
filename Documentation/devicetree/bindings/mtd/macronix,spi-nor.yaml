# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/mtd/macronix,spi-nor.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Properties of Macronix SPI NOR flash

maintainers:
  - linux-mtd <linux-mtd@lists.infradead.org>

description:
  Optional properties of a "jedec,spi-nor" node whose chip is made by Macronix.
  Most have an effect only on a part that the driver knows, and for some parts
  the node's compatible must name it. None of them causes a one-time write.

select: false

properties:
  macronix,set-dummy-cycles:
    type: boolean
    description:
      The dummy cycles may be changed where that makes reads faster. A boot ROM
      misreads the chip until it is reset, so every reset of the processor, the
      watchdog's included, must reach the chip as well.

  macronix,dtr-read:
    type: boolean
    description:
      The controller can send a single-rate opcode followed by double-rate
      address and data, and samples them without a strobe. Implies
      macronix,set-dummy-cycles.

  macronix,keep-clock:
    type: boolean
    description:
      The controller cannot run this chip below spi-max-frequency, so only read
      modes that are legal at that clock may be used.

  macronix,drive-strength-ohms:
    enum: [15, 20, 30, 45, 60, 90]
    description:
      Output impedance. Some parts lack 20 and 60, and some have no such setting.

  macronix,generic-driver:
    type: boolean
    description:
      The chip is to be driven as any other with its JEDEC ID. Only if it has
      WPSEL set are its volatile locks opened, and its writes read back.

  macronix,no-read-back:
    type: boolean
    description:
      The supply and reset line of the chip are trusted, so programs and erases
      need not be read back, nor reads that could be an idle bus repeated.

  macronix,no-memlock:
    type: boolean
    description:
      The boot loader cannot unlock the chip, so requests to lock it are
      refused, unless they only undo an unlock. Unlocking still works.

  macronix,locked-range:
    $ref: /schemas/types.yaml#/definitions/uint32-array
    items:
      - description: offset in the chip, a multiple of 4 KiB
      - description: length, a multiple of 4 KiB
    description:
      This range is to be write-protected from boot on, as are the partitions
      that have the property "lock". Unless the chip has WPSEL set, they must
      together make up a level of its block protection, which is non-volatile.

  macronix,block-erasesize:
    type: boolean
    description:
      The data on the chip is laid out in erase blocks of 64 KiB, so smaller
      ones must not be reported.

  macronix,page-writesize:
    type: boolean
    description:
      Report the 256-byte page as the smallest unit of writing. Unsafe under
      UBI, whose layout it changes and whose guard against interrupted erases
      it turns off.

  macronix,sleep-power-down:
    type: boolean
    description:
      The chip may be in deep power-down during system sleep, because nothing
      reads it on the way to resume.

  macronix,idle-power-down-ms:
    minimum: 1
    description:
      Enter deep power-down after being idle for this long. A boot ROM cannot
      read a sleeping chip, so every reset of the processor must cycle the
      chip's power.

additionalProperties: true

examples:
  - |
    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        flash@0 {
            compatible = "jedec,spi-nor";
            reg = <0>;
            spi-max-frequency = <100000000>;
            spi-tx-bus-width = <4>;
            spi-rx-bus-width = <4>;
            macronix,dtr-read;
            macronix,drive-strength-ohms = <45>;
            macronix,locked-range = <0x3f00000 0x100000>;
        };
    };
...
