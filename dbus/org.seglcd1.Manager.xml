<!DOCTYPE node PUBLIC "-//freedesktop//DTD D-BUS Object Introspection 1.0//EN"
 "https://www.freedesktop.org/standards/dbus/1.0/introspect.dtd">
<!-- SPDX-License-Identifier: MIT -->
<node>
	<interface name="org.seglcd1.Manager">
		<property name="Version" type="s" access="read">
			<annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="const" />
		</property>
		<property name="DefaultDisplay" type="o" access="read" />
		<property name="Displays" type="ao" access="read" />
		<property name="Warnings" type="as" access="read">
			<annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="false" />
		</property>
		<property name="ConfigPath" type="s" access="read">
			<annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="const" />
		</property>
		<method name="GetDisplay">
			<arg type="s" name="name" direction="in" />
			<arg type="o" name="display" direction="out" />
		</method>
		<method name="Reload" />
		<method name="ListBuses">
			<arg type="a{ss}" name="buses" direction="out" />
		</method>
		<method name="ProbeI2c">
			<arg type="s" name="bus" direction="in" />
			<arg type="a(uss)" name="addresses" direction="out" />
		</method>
		<method name="TryDisplay">
			<arg type="s" name="keys" direction="in" />
			<arg type="s" name="replaced" direction="in" />
		</method>
	</interface>
</node>
