<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-rct2-design">
    <comment>RCT2 ticket design</comment>
    <sub-class-of type="text/plain"/>
    <icon name="rct2-designer"/>
    <glob pattern="*.rct2"/>
  </mime-type>
</mime-info>
