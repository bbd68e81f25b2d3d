<!DOCTYPE node PUBLIC "-//freedesktop//DTD D-BUS Object Introspection 1.0//EN"
 "https://www.freedesktop.org/standards/dbus/1.0/introspect.dtd">
<!-- SPDX-License-Identifier: MIT -->
<node>
	<interface name="org.seglcd1.Layer">
		<property name="Name" type="s" access="read">
			<annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="const" />
		</property>
		<property name="Owner" type="u" access="read">
			<annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="const" />
		</property>
		<property name="Priority" type="i" access="read">
			<annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="false" />
		</property>
		<property name="TimeoutMs" type="u" access="read">
			<annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="false" />
		</property>
		<method name="Close" />
		<method name="KeepAlive">
			<arg type="u" name="ms" direction="in" />
		</method>
	</interface>
</node>
