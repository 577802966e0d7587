"""The wizard blocks and registry fields that several procedures share."""
