"""The public list of JLCPCB's parts, as the jlcparts project publishes it."""
